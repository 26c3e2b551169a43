import sql from "sql-template-tag";
import { type AccountRow, IdentityEntity } from "../../core/account/entities.js";
import { emailOf } from "../../core/account/lock-account.js";
import { voidChallenges } from "../../core/challenges/issue-challenge.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { lockInstallation } from "../../platform/installation.js";
import { OWNER } from "../../policy/roles.js";
import { revokeInvitations } from "../../workspaces/invitations/revocation.js";
import { dropMember } from "../../workspaces/members/change-member.js";
import { MembershipEntity } from "../../workspaces/members/entities.js";
import { archiveLockedTenant } from "../../workspaces/tenants/change-tenant.js";
import type { TenantRow } from "../../workspaces/tenants/entities.js";
import { lockTenant } from "../../workspaces/tenants/lock-tenant.js";
import type { IdentityContext } from "../context.js";
import { eraseFactors } from "../factors/manage-factors.js";
import { forgetDevices } from "../sessions/devices.js";
import { endAllSessions } from "../sessions/end-sessions.js";
import { changeStatus, requireNotLastSuperAdmin } from "./change-status.js";
import { erasePersonalData } from "./erase-personal-data.js";
import { lockAccountWithTenants } from "./lock-with-tenants.js";

export async function requireClosable(app: IdentityContext, tx: Transaction, account: AccountRow): Promise<void> {
  const [shared] = await tx.query<{ tenant_id: string }>(sql`
    select own.tenant_id from memberships own
    join memberships other on other.tenant_id = own.tenant_id and other.account_id <> own.account_id
    where own.account_id = ${account.id} and own.role = ${OWNER.key} limit 1`);
  if (shared) {
    const message = `The account owns workspace ${shared.tenant_id}, which has other members. Transfer or dissolve it first.`;
    throw failure("OWNS_SHARED_TENANT", message);
  }
  await requireNotLastSuperAdmin(app, tx, account);
}

/**
 * Closes an account for good. It takes its own locks, so lock nothing but the installation before it; `confirm` runs
 * once they are held. Fails with ACCOUNT_NOT_FOUND, ACCOUNT_CLOSED, OWNS_SHARED_TENANT and LAST_SUPER_ADMIN.
 */
export async function closeAccount(
  app: IdentityContext,
  tx: Transaction,
  accountId: string,
  confirm?: (account: AccountRow) => Promise<void>,
): Promise<AccountRow> {
  await lockInstallation(tx);
  const account = await lockAccountWithTenants(tx, accountId);
  await confirm?.(account);
  const email = emailOf(account);
  await requireClosable(app, tx, account);

  await revokeInvitations(tx, { inviterId: accountId }, "inviter_lost_right");
  await revokeInvitations(tx, { email }, "revoked");
  const owned = await leaveTenants(tx, accountId);
  await endAllSessions(tx, accountId);
  await tx.em.nativeDelete(IdentityEntity, { accountId });
  await eraseFactors(tx, account);
  await forgetDevices(tx, accountId);
  await voidChallenges(tx, accountId, email);
  changeStatus(tx, account, "closed");
  account.systemRole = "normal";
  await erasePersonalData(tx, account, owned);
  return account;
}

/** Returns the workspaces that the account owns. It stays their owner, since a workspace must have one. */
async function leaveTenants(tx: Transaction, accountId: string): Promise<TenantRow[]> {
  const owned: TenantRow[] = [];
  for (const membership of await tx.em.find(MembershipEntity, { accountId }, { refresh: true })) {
    if (membership.role === OWNER.key) owned.push(await lockTenant(tx, membership.tenantId));
    else await dropMember(tx, membership, "account_closed");
  }
  for (const tenant of owned) await archiveLockedTenant(tx, tenant);
  return owned;
}
