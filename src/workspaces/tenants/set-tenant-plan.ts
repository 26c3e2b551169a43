import type { SetTenantPlanRequest, SetTenantPlanResponseSchema } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { asSuperAdmin } from "../../core/calls/as-super-admin.js";
import type { Call } from "../../core/calls/call.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { WorkspacesContext } from "../context.js";
import { revokeInvitations } from "../invitations/revocation.js";
import { countSeats } from "../members/rules.js";
import { change, saveChanges } from "./change-tenant.js";
import type { TenantRow } from "./entities.js";
import { lockTenant } from "./lock-tenant.js";
import { tenantMessage } from "./messages.js";
import { endSsoSessions } from "./sso-policy.js";

type Planned = Reply<typeof SetTenantPlanResponseSchema>;

/** Changes a workspace's plan. An archived workspace is accepted too, so that billing can end its subscription. */
export function setTenantPlan(app: WorkspacesContext, call: Call, request: SetTenantPlanRequest): Promise<Planned> {
  if ((request.memberLimit ?? 0) < 0) throw invalidField("member_limit", "must be positive, or 0 for no limit");
  if ((request.requestsPerMinute ?? 0) < 0) {
    throw invalidField("requests_per_minute", "must be positive, or 0 for no limit");
  }
  return call.caller.type === "account"
    ? asSuperAdmin(app, call, (tx) => applyPlan(tx, request))
    : app.db.transaction(call, (tx) => applyPlan(tx, request));
}

async function applyPlan(tx: Transaction, request: SetTenantPlanRequest): Promise<Planned> {
  const { tenantId, plan, memberLimit, invitationsAllowed, ownershipTransferAllowed, ssoAllowed, scimAllowed } =
    request;
  const tenant = await lockTenant(tx, tenantId);
  // Invitations are revoked first, so that the same call can lower the member limit by the seats that they held.
  if (invitationsAllowed === false) await revokeInvitations(tx, { tenantId }, "invitations_disallowed");
  if (memberLimit) await requireSeatsWithin(tx, tenantId, memberLimit);
  if (ssoAllowed === false) await endSsoSessions(tx, tenantId);
  await saveChanges(tx, tenant, "tenant.plan_changed", {
    plan: change(tenant, "plan", plan),
    member_limit: changeLimit(tenant, "memberLimit", memberLimit),
    requests_per_minute: changeLimit(tenant, "requestsPerMinute", request.requestsPerMinute),
    invitations_allowed: change(tenant, "invitationsAllowed", invitationsAllowed),
    ownership_transfer_allowed: change(tenant, "ownershipTransferAllowed", ownershipTransferAllowed),
    sso_allowed: change(tenant, "ssoAllowed", ssoAllowed),
    scim_allowed: change(tenant, "scimAllowed", scimAllowed),
    // Requiring single sign-on while the plan forbids it would lock the members out.
    sso_required: ssoAllowed === false ? change(tenant, "ssoRequired", false) : undefined,
  });
  return { tenant: tenantMessage(tenant) };
}

/** Changes a limit. "No limit" is 0 in the API and null in the database. */
function changeLimit(
  tenant: TenantRow,
  field: "memberLimit" | "requestsPerMinute",
  limit: number | undefined,
): [number, number] | undefined {
  const changed = change(tenant, field, limit === 0 ? null : limit);
  return changed && [changed[0] ?? 0, changed[1] ?? 0];
}

async function requireSeatsWithin(tx: Transaction, tenantId: string, limit: number): Promise<void> {
  const seats = await countSeats(tx, tenantId);
  if (seats > limit) {
    throw failure(
      "MEMBER_LIMIT_TOO_LOW",
      `The workspace has ${seats} members and open invitations. Remove some before setting a limit of ${limit}.`,
    );
  }
}
