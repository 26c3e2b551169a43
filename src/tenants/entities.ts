import type { JsonObject } from "@bufbuild/protobuf";
import { defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, idColumn, timeColumns } from "../db/columns.js";

export type TenantStatus = "normal" | "archive";

export const TenantEntity = defineEntity({
  name: "Tenant",
  tableName: "tenants",
  properties: {
    id: idColumn,
    name: column.text(),
    status: column.text().$type<TenantStatus>(),
    plan: column.text(),
    memberLimit: column.integer().nullable(),
    customConfig: column.json<JsonObject>(),
    invitationsAllowed: column.boolean(),
    ownershipTransferAllowed: column.boolean(),
    ownerOnlyMemberChanges: column.boolean(),
    publicKey: column.text().nullable(),
    ...timeColumns,
  },
});

export type TenantRow = InferEntity<typeof TenantEntity>;
