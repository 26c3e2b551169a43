import sql from "sql-template-tag";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { OWNER, type Role } from "../../policy/roles.js";
import type { WorkspacesContext } from "../context.js";
import { unlinking } from "../directory/link.js";
import { revokeInvitations, revokeOrphanedInvitations } from "../invitations/revocation.js";
import type { TenantRow } from "../tenants/entities.js";
import { MembershipEntity, type MembershipRow } from "./entities.js";
import { type Departure, oneMember, rememberMembers } from "./history.js";
import { requireNotOwner } from "./rules.js";

/** Gives a member another role. Lock the workspace and check the actor's right first. */
export async function assignRole(
  app: WorkspacesContext,
  tx: Transaction,
  tenant: TenantRow,
  membership: MembershipRow,
  role: Role,
): Promise<void> {
  if (membership.role === role.key)
    throw failure("ROLE_ALREADY_ASSIGNED", `The member has the role ${role.key} already.`);
  changeRole(tx, membership, role);
  // A SCIM token can put anyone in any group, so a former owner could undo their demotion with one that they made.
  await tx.query(
    sql`update scim_tokens set maker_id = null where tenant_id = ${tenant.id} and maker_id = ${membership.accountId}`,
  );
  await revokeOrphanedInvitations(app, tx, tenant);
}

/** Writes the new role and its event. Call `revokeOrphanedInvitations` afterwards. */
export function changeRole(tx: Transaction, membership: MembershipRow, role: Role): void {
  recordEvent(tx, {
    type: "member.role_changed",
    tenantId: membership.tenantId,
    target: ["account", membership.accountId],
    before: { role: membership.role },
    after: { role: role.key },
  });
  membership.role = role.key;
}

/**
 * Removes a member of a locked workspace, with their grants and group memberships. Their resources pass to the member
 * `successorId`, or to the owner if none is given.
 */
export async function dropMember(
  tx: Transaction,
  membership: MembershipRow,
  cause: Departure,
  successorId?: string,
): Promise<void> {
  requireNotOwner(membership);
  const { tenantId, accountId, role } = membership;
  const successor =
    successorId ?? (await tx.em.findOneOrFail(MembershipEntity, { tenantId, role: OWNER.key })).accountId;
  await tx.query(sql`update resources set creator_id = ${successor}, updated_at = ${tx.now}
    where tenant_id = ${tenantId} and creator_id = ${accountId}`);
  await tx.query(rememberMembers(oneMember(membership), cause));
  if (cause !== "account_closed") await tx.query(unlinking(oneMember(membership)));
  await tx.em.remove(membership).flush();
  await revokeInvitations(tx, { tenantId, inviterId: accountId }, "inviter_lost_right");
  const after = { cause, resources_passed_to: successor };
  recordEvent(tx, { type: "member.removed", tenantId, target: ["account", accountId], before: { role }, after });
}
