import { lockAccount } from "../../core/account/lock-account.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { revokeInvitations } from "../invitations/revocation.js";
import type { TenantRow } from "../tenants/entities.js";
import { addMember } from "./add-member.js";
import { MembershipEntity, type MembershipRow } from "./entities.js";
import { findAssignableRole } from "./rules.js";
import { freeSeats, memberLimitReached } from "./seats.js";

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
