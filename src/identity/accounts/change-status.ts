import { AccountEntity, type AccountRow, type AccountStatus } from "../../core/account/entities.js";
import { emailOf, lockAccount } from "../../core/account/lock-account.js";
import { voidChallenges } from "../../core/challenges/issue-challenge.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { revokeInvitations } from "../../workspaces/invitations/revocation.js";
import type { IdentityContext } from "../context.js";
import { endAllSessions } from "../sessions/end-sessions.js";

const NEXT: Record<AccountStatus, AccountStatus[]> = {
  pending: ["active", "banned", "closed"],
  uninitialized: ["active", "banned", "closed"],
  active: ["banned", "closed"],
  // Lifting a ban returns an account to where it was.
  banned: ["active", "pending", "uninitialized", "closed"],
  closed: [],
};

function canBecome(account: AccountRow, status: AccountStatus): boolean {
  return NEXT[account.status].includes(status);
}

/**
 * The one place where a status changes. The account is locked, and the caller has refused what `canBecome` does not
 * allow.
 */
export function changeStatus(tx: Transaction, account: AccountRow, status: AccountStatus): void {
  if (!canBecome(account, status)) throw new Error(`An account cannot go from ${account.status} to ${status}.`);
  recordEvent(tx, {
    type: status === "closed" ? "account.closed" : "account.status_changed",
    target: ["account", account.id],
    before: { status: account.status },
    after: { status },
    actorId: account.id,
  });
  account.status = status;
  if (status === "active") account.initializedAt ??= tx.now;
}

/** Refuses to demote, ban or close the last active super admin. Lock the installation first. */
export async function requireNotLastSuperAdmin(
  app: IdentityContext,
  tx: Transaction,
  account: AccountRow,
): Promise<void> {
  if (!app.settings.administration || account.systemRole !== "super_admin" || account.status !== "active") return;
  const others = await tx.em.count(AccountEntity, {
    systemRole: "super_admin",
    status: "active",
    id: { $ne: account.id },
  });
  if (others === 0) {
    throw failure("LAST_SUPER_ADMIN", "This is the last active super admin. Make another account one first.");
  }
}

/** Bans an account or lifts its ban. It locks the account. */
export async function setBan(tx: Transaction, accountId: string, status: "banned" | "active"): Promise<AccountRow> {
  const account = await lockAccount(tx, accountId);
  const email = emailOf(account);
  if (account.status === status) return account;
  if (status === "active" && account.status !== "banned") {
    const step = account.status === "pending" ? "signing in" : "giving a sign-up code";
    throw failure("STATUS_CHANGE_INVALID", `This account is not banned. It becomes active by ${step}.`);
  }
  changeStatus(tx, account, status === "banned" ? status : statusBeforeBan(account));
  // This runs when a ban is lifted too, since an invitation can commit just after the ban, if its call had already
  // passed the permission check.
  await endAllSessions(tx, accountId);
  await voidChallenges(tx, accountId, email);
  await revokeInvitations(tx, { inviterId: accountId }, "inviter_lost_right");
  return account;
}

/** Lifting a ban restores the earlier status. If it always made the account active, it would skip the sign-up code. */
function statusBeforeBan({ initializedAt, lastLoginAt }: AccountRow): AccountStatus {
  if (initializedAt) return "active";
  return lastLoginAt ? "uninitialized" : "pending";
}
