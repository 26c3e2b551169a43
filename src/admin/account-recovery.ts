import type {
  ClearSecondFactorsRequest,
  LiftLockoutRequest,
  RevokeAccountSessionsRequest,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import type { AccountRow } from "../core/account/entities.js";
import { emailOf, lockAccount } from "../core/account/lock-account.js";
import { asSuperAdmin } from "../core/calls/as-super-admin.js";
import type { Call } from "../core/calls/call.js";
import { recordEvent } from "../core/events/record-event.js";
import { queueMail } from "../core/mail/queue-mail.js";
import { liftLockouts } from "../identity/accounts/replace-password.js";
import { eraseFactors } from "../identity/factors/manage-factors.js";
import { liftFactorLockouts } from "../identity/factors/verify-factor.js";
import { endAllSessions, signOutEverywhere } from "../identity/sessions/end-sessions.js";
import type { Origin, Transaction } from "../platform/db/transaction.js";
import { failure } from "../platform/failure.js";
import { findAccount } from "./accounts.js";
import type { AdminContext } from "./context.js";

export async function clearSecondFactors(
  app: AdminContext,
  call: Call,
  { accountId }: ClearSecondFactorsRequest,
): Promise<object> {
  // Super admins may not clear their own factors here, or a thief with such a session could do so without fresh proof.
  if (accountId === call.account.id) {
    throw failure("SELF_OPERATION", "Remove your own factors with RemoveSecondFactor, or ask another super admin.");
  }
  await asSuperAdmin(app, call, async (tx) => clearFactorsOf(app, tx, await lockAccount(tx, accountId)));
  await liftFactorLockouts(app, accountId);
  return {};
}

/** Returns false if the locked account had no factor. Its sessions end too, since a lost device may hold one. */
export async function clearFactorsOf(app: AdminContext, tx: Transaction, account: AccountRow): Promise<boolean> {
  const to = emailOf(account);
  if (!account.hasSecondFactor) return false;
  await endAllSessions(tx, account.id);
  await eraseFactors(tx, account);
  recordEvent(tx, { type: "account.second_factors_cleared", target: ["account", account.id] });
  queueMail(app, tx, { to, language: account.language, content: { kind: "second_factors_cleared" } });
  return true;
}

export async function liftLockout(app: AdminContext, call: Call, { accountId }: LiftLockoutRequest): Promise<object> {
  await liftLockoutOf(app, call, await asSuperAdmin(app, call, (tx) => findAccount(tx, accountId)));
  return {};
}

/**
 * Clears an account's lockouts. Counters are not transactional, so the event commits first: no lockout is lifted
 * unrecorded.
 */
export async function liftLockoutOf(app: AdminContext, origin: Origin, account: AccountRow): Promise<void> {
  const email = emailOf(account);
  await app.db.transaction(origin, async (tx) => {
    recordEvent(tx, { type: "auth.lockout_lifted", target: ["account", account.id] });
  });
  await liftLockouts(app, email);
  await liftFactorLockouts(app, account.id);
}

export async function revokeAccountSessions(
  app: AdminContext,
  call: Call,
  { accountId }: RevokeAccountSessionsRequest,
): Promise<object> {
  await asSuperAdmin(app, call, async (tx) => signOutEverywhere(tx, (await lockAccount(tx, accountId)).id));
  return {};
}
