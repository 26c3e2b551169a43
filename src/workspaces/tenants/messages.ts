import type { JsonObject } from "@bufbuild/protobuf";
import * as wire from "../../../gen/tenantry/v1/tenant_pb.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import { extended, type Reply } from "../../platform/reply.js";
import type { TenantRow, TenantStatus } from "./entities.js";

export const TENANT_STATUSES: Record<TenantStatus, wire.TenantStatus> = {
  normal: wire.TenantStatus.NORMAL,
  archive: wire.TenantStatus.ARCHIVE,
};

/** The fields that lists leave out: a page of them could pass a client's message limit. */
export const BULKY_FIELDS = ["customConfigJson", "publicKey"] as const;

export function listedTenantMessage(
  tenant: Omit<TenantRow, (typeof BULKY_FIELDS)[number]>,
): Reply<typeof wire.TenantSchema> & { $typeName?: undefined } {
  const { id, name, plan, invitationsAllowed, ownershipTransferAllowed, ownerOnlyMemberChanges } = tenant;
  const { ssoAllowed, scimAllowed, ssoRequired } = tenant;
  return {
    id,
    externalId: tenant.externalId ?? "",
    name,
    status: TENANT_STATUSES[tenant.status],
    plan,
    memberLimit: tenant.memberLimit ?? 0,
    requestsPerMinute: tenant.requestsPerMinute ?? 0,
    policy: {
      invitationsAllowed,
      ownershipTransferAllowed,
      ownerOnlyMemberChanges,
      requireSecondFactor: tenant.requireSecondFactor,
      ssoAllowed,
      scimAllowed,
      ssoRequired,
    },
    createdAt: timestampOf(tenant.createdAt),
    updatedAt: timestampOf(tenant.updatedAt),
  };
}

export function tenantMessage(tenant: TenantRow): Reply<typeof wire.TenantSchema> {
  const customConfig: JsonObject = JSON.parse(tenant.customConfigJson);
  return extended(listedTenantMessage(tenant), { customConfig, publicKey: tenant.publicKey ?? "" });
}
