import { defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";

export const GroupEntity = defineEntity({
  name: "Group",
  tableName: "groups",
  properties: {
    id: idColumn,
    tenantId: column.uuid(),
    name: column.text(),
    roles: column.array(),
    /** The group's id in the workspace's SCIM directory. */
    directoryId: column.text().nullable(),
    ...timeColumns,
  },
});

export type GroupRow = InferEntity<typeof GroupEntity>;
