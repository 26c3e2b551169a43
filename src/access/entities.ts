import { defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, idColumn, timeColumns } from "../platform/db/columns.js";
import type { Visibility } from "../policy/model/definition.js";

export const ResourceEntity = defineEntity({
  name: "Resource",
  tableName: "resources",
  properties: {
    tenantId: column.uuid().primary(),
    type: column.text().primary(),
    id: column.text().primary(),
    // The creator is a member or an API key.
    creatorId: column.uuid().nullable(),
    creatorKeyId: column.uuid().nullable(),
    visibility: column.text().$type<Visibility>(),
    teamLevel: column.text().nullable(),
    parentType: column.text().nullable(),
    parentId: column.text().nullable(),
    inherit: column.boolean(),
    ...timeColumns,
  },
});

export const ApiKeyEntity = defineEntity({
  name: "ApiKey",
  tableName: "api_keys",
  properties: {
    id: idColumn,
    tenantId: column.uuid(),
    name: column.text(),
    permissions: column.array(),
    confined: column.boolean(),
    secretHash: column.text(),
    secretHint: column.text(),
    creatorId: column.uuid().nullable(),
    expiresAt: column.datetime().nullable(),
    lastUsedAt: column.datetime().nullable(),
    ...timeColumns,
  },
});

export type ResourceRow = InferEntity<typeof ResourceEntity>;
export type ApiKeyRow = InferEntity<typeof ApiKeyEntity>;
