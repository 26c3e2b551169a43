import { defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";

export const ScimTokenEntity = defineEntity({
  name: "ScimToken",
  tableName: "scim_tokens",
  properties: {
    id: idColumn,
    tenantId: column.uuid(),
    /** The owner who made the token or last confirmed it. This is null once they are removed or given another role. */
    makerId: column.uuid().nullable(),
    name: column.text(),
    defaultRole: column.text(),
    secretHash: column.text(),
    secretHint: column.text(),
    lastUsedAt: column.datetime().nullable(),
    ...timeColumns,
  },
});

export type ScimTokenRow = InferEntity<typeof ScimTokenEntity>;
