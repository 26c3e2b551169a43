import sql from "sql-template-tag";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { revokeInvitations } from "../invitations/revocation.js";
import type { TenantRow } from "../tenants/entities.js";
import type { MembershipRow } from "./entities.js";
import { oneMember, rememberMembers, rememberReturn } from "./history.js";
import { freeSeats, memberLimitReached, requireNotOwner } from "./rules.js";

/** Ends the access of a locked workspace's member, and frees their seat. They keep their role, groups and grants. */
export async function deactivateMember(tx: Transaction, membership: MembershipRow): Promise<void> {
  if (membership.deactivated) return;
  requireNotOwner(membership);
  const { tenantId, accountId } = membership;
  membership.deactivated = true;
  await tx.query(rememberMembers(oneMember(membership), "deactivated"));
  await tx.query(sql`delete from sessions where sso_tenant_id = ${tenantId} and account_id = ${accountId}`);
  await revokeInvitations(tx, { tenantId, inviterId: accountId }, "inviter_lost_right");
  recordEvent(tx, { type: "member.deactivated", tenantId, target: ["account", accountId] });
}

export async function reactivateMember(tx: Transaction, tenant: TenantRow, membership: MembershipRow): Promise<void> {
  if (!membership.deactivated) return;
  if ((await freeSeats(tx, tenant)) < 1) throw memberLimitReached(tenant);
  membership.deactivated = false;
  await rememberReturn(tx, tenant.id, membership.accountId);
  recordEvent(tx, { type: "member.reactivated", tenantId: tenant.id, target: ["account", membership.accountId] });
}
