import type { AccountRow } from "../../core/account/entities.js";
import { asAccount, findCaller } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { credentialInvalid, secondFactorRequired } from "../../core/calls/caller-failures.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { hasStrictDefaults } from "../../platform/installation.js";
import { FRESH_MS } from "../../workspaces/tenants/as-owner.js";
import { provePassword, wrongPassword } from "../accounts/prove-password.js";
import type { IdentityContext } from "../context.js";
import { SessionEntity, type SessionRow } from "../sessions/entities.js";

export function callingSession(tx: Transaction, call: Call): Promise<SessionRow> {
  return tx.em.findOneOrFail(SessionEntity, call.credential.sessionId, { failHandler: credentialInvalid });
}

/** Refuses a session that has not shown a second factor, if its account has one. */
export function requireOwnFactor(account: AccountRow, session: SessionRow): void {
  if (account.hasSecondFactor && !session.secondFactor) throw secondFactorRequired();
}

/**
 * A session that began before the account's first factor must not be able to take the account over. Lock the account
 * first.
 */
export async function requireShownFactor(tx: Transaction, call: Call, account: AccountRow): Promise<void> {
  if (account.hasSecondFactor) requireOwnFactor(account, await callingSession(tx, call));
}

function requireRecent(tx: Transaction, provedAt: Date | null | undefined): void {
  if (!provedAt || provedAt <= tx.after(-FRESH_MS)) {
    throw failure("FRESH_PROOF_REQUIRED", "A session is not enough for this. Call Reauthenticate, then try again.");
  }
}

/** Runs a change to the caller's factors. It takes the password, or else a Reauthenticate of the last minutes. */
export async function withFreshProof<Result>(
  app: IdentityContext,
  call: Call,
  password: string,
  work: (tx: Transaction, account: AccountRow) => Promise<Result>,
): Promise<Result> {
  const proven = password ? await provePassword(app, call, (await findCaller(app, call)).email, password) : undefined;
  // Only a proven caller is counted, so that a stolen session cannot use up the owner's allowance.
  async function requireProof(tx: Transaction, account: AccountRow): Promise<void> {
    const session = await callingSession(tx, call);
    requireOwnFactor(account, session);
    if (!proven) requireRecent(tx, session.provedAt);
    else if (proven.passwordHash !== account.passwordHash) throw wrongPassword();
  }
  await asAccount(app, call, requireProof);
  await app.limits.factorChanges.take(call.account.id);
  return await asAccount(app, call, async (tx, account) => {
    await requireProof(tx, account);
    return await work(tx, account);
  });
}

/**
 * Requires fresh proof before a locked account links a provider or sets its first password. An account with a second
 * factor always needs it, since a password is enough to remove a factor. Other accounts need it only if the install
 * says so, and for them a sign-in of the last minutes counts as proof.
 */
export async function requireProofForNewWayIn(
  app: IdentityContext,
  tx: Transaction,
  call: Call,
  account: AccountRow,
): Promise<void> {
  if (!account.hasSecondFactor && !(app.settings.freshProof ?? (await hasStrictDefaults(tx)))) return;
  const session = await callingSession(tx, call);
  requireOwnFactor(account, session);
  requireRecent(tx, session.provedAt ?? (account.hasSecondFactor ? null : session.createdAt));
}
