import { lockAccount } from "../../core/account/lock-account.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { linkIfListed } from "../directory/link.js";
import { revokeInvitations } from "../invitations/revocation.js";
import type { TenantRow } from "../tenants/entities.js";
import { MembershipEntity, type MembershipRow } from "./entities.js";
import { rememberReturn } from "./history.js";
import { findAssignableRole, freeSeats, memberLimitReached } from "./rules.js";

/**
 * Adds a membership and its event. Lock the workspace and the account, and check the role and the member limit,
 * first.
 */
export async function addMember(
  tx: Transaction,
  tenantId: string,
  accountId: string,
  role: string,
  invitedBy: string | null,
): Promise<MembershipRow> {
  recordEvent(tx, {
    type: "member.added",
    tenantId,
    target: ["account", accountId],
    after: { role },
    actorId: accountId,
  });
  const membership = tx.em.create(MembershipEntity, { tenantId, accountId, role, current: false, invitedBy });
  await rememberReturn(tx, tenantId, accountId);
  await linkIfListed(tx, membership);
  return membership;
}

/** Adds an account to a locked workspace without an invitation, within the member limit. This locks the account. */
export async function admitMember(
  tx: Transaction,
  tenant: TenantRow,
  accountId: string,
  roleKey: string,
  addedBy: string | null,
): Promise<MembershipRow> {
  const tenantId = tenant.id;
  const role = await findAssignableRole(tx, tenantId, roleKey);
  const account = await lockAccount(tx, accountId);
  if (account.status !== "active" && account.status !== "pending") {
    throw failure("ACCOUNT_NOT_ACTIVE", `Only an active or pending account is added; this one is ${account.status}.`);
  }
  if (await tx.em.count(MembershipEntity, { tenantId, accountId })) {
    throw failure("ALREADY_MEMBER", "This account is a member of the workspace already.");
  }
  // Invitations are revoked before seats are counted, so that the member takes over the seat that their invitation
  // held.
  await revokeInvitations(tx, { tenantId, email: account.email ?? "" }, "member_added");
  if ((await freeSeats(tx, tenant)) < 1) throw memberLimitReached(tenant);
  return await addMember(tx, tenantId, accountId, role.key, addedBy);
}
