import sql from "sql-template-tag";
import type { LeaveTenantRequest, RemoveMemberRequest } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { OWNER } from "../../policy/roles.js";
import type { WorkspacesContext } from "../context.js";
import { unlinking } from "../directory/link.js";
import { revokeInvitations } from "../invitations/revocation.js";
import { asMember } from "../tenants/lock-tenant.js";
import { authorizeMember } from "./authorize-member.js";
import { MembershipEntity, type MembershipRow } from "./entities.js";
import { type Departure, oneMember, rememberMembers } from "./history.js";
import { findManagedMember, findMember, requireNotOwner } from "./rules.js";

export function removeMember(app: WorkspacesContext, call: Call, { accountId }: RemoveMemberRequest): Promise<object> {
  return asMember(app, call, async (tx, { tenant, rank }) => {
    await dropMember(tx, await findManagedMember(tx, tenant.id, rank, accountId), "removed");
    return {};
  });
}

export async function leaveTenant(
  app: WorkspacesContext,
  call: Call,
  { tenantId }: LeaveTenantRequest,
): Promise<object> {
  await authorizeMember(app, call, tenantId);
  await asMember(app, call, async (tx, { tenant }) =>
    dropMember(tx, await findMember(tx, tenant.id, call.account.id), "left"),
  );
  return {};
}

/**
 * Removes a member of a locked workspace, with their grants and group memberships. Their resources pass to the member
 * `heirId`, or to the owner if none is given.
 */
export async function dropMember(
  tx: Transaction,
  membership: MembershipRow,
  cause: Departure,
  heirId?: string,
): Promise<void> {
  requireNotOwner(membership);
  const { tenantId, accountId, role } = membership;
  const heir = heirId ?? (await tx.em.findOneOrFail(MembershipEntity, { tenantId, role: OWNER.key })).accountId;
  await tx.query(sql`update resources set creator_id = ${heir}, updated_at = ${tx.now}
    where tenant_id = ${tenantId} and creator_id = ${accountId}`);
  await tx.query(rememberMembers(oneMember(membership), cause));
  if (cause !== "account_closed") await tx.query(unlinking(oneMember(membership)));
  await tx.em.remove(membership).flush();
  await revokeInvitations(tx, { tenantId, inviterId: accountId }, "inviter_lost_right");
  const after = { cause, resources_passed_to: heir };
  recordEvent(tx, { type: "member.removed", tenantId, target: ["account", accountId], before: { role }, after });
}
