import { defineEntity, type InferEntity } from "@mikro-orm/core";
import type { GroupSchema } from "../../../gen/tenantry/v1/tenant_pb.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";
import type { Reply } from "../../platform/reply.js";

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

export function groupMessage({ id, tenantId, name, roles, createdAt, updatedAt }: GroupRow): Reply<typeof GroupSchema> {
  return { id, tenantId, name, roles, createdAt: timestampOf(createdAt), updatedAt: timestampOf(updatedAt) };
}
