import type { JsonObject } from "@bufbuild/protobuf";
import * as wire from "../../../gen/tenantry/v1/tenant_pb.js";
import type { Call } from "../../core/calls/call.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import type { CoreContext } from "../../core/context.js";
import { extended, type Reply } from "../../platform/reply.js";
import { sessionRefusal } from "../../policy/session-rules.js";
import type { TenantRow, TenantStatus } from "./entities.js";

export const TENANT_STATUSES: Record<TenantStatus, wire.TenantStatus> = {
  normal: wire.TenantStatus.NORMAL,
  archive: wire.TenantStatus.ARCHIVE,
};

/** Lists leave these fields out, because a page of them could exceed a client's message size limit. */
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

/**
 * Reduces a workspace's message to its name and sign-in requirements if the session does not meet those requirements.
 * Every RPC that shows a workspace to an account without checking a permission there must call this after its commit.
 * Pass `session` if the call has just signed someone in.
 */
export async function shownToSession(
  app: CoreContext,
  call: Call,
  tenant: Reply<typeof wire.TenantSchema>,
  session: { id: string; accountId: string } = { id: call.credential.sessionId, accountId: call.account.id },
): Promise<Reply<typeof wire.TenantSchema>> {
  const { id = "", name = "", status = wire.TenantStatus.UNSPECIFIED } = tenant;
  const { requireSecondFactor = false, ssoRequired = false } = tenant.policy ?? {};
  if (!requireSecondFactor && !ssoRequired) return tenant;
  const query = { accountId: session.accountId, sessionId: session.id, tenantId: id };
  const facts = await app.facts.load(query, call.deadline);
  const meetsRules = facts.session && facts.tenant && !sessionRefusal(facts);
  return meetsRules ? tenant : { id, name, status, policy: { requireSecondFactor, ssoRequired } };
}
