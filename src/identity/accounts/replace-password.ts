import type { AccountRow } from "../../core/account/entities.js";
import { emailOf } from "../../core/account/lock-account.js";
import { voidChallenges } from "../../core/challenges/issue-challenge.js";
import { liftCodeLockouts } from "../../core/challenges/redeem-challenge.js";
import { recordEvent } from "../../core/events/record-event.js";
import { queueMail } from "../../core/mail/queue-mail.js";
import type { Transaction } from "../../platform/db/transaction.js";
import type { IdentityContext } from "../context.js";
import { SecondFactorEntity } from "../factors/entities.js";
import { unlinkAllIdentities } from "../providers/identities.js";
import { guessersOf } from "../sessions/devices.js";
import { endAllSessions } from "../sessions/end-sessions.js";

/**
 * Sets a locked account's password and mails a notice. A closed account is refused. With `changingSessionId` this is
 * a change that the account makes itself, and that session goes on. Without, it is a reset, which ends them all.
 */
export async function replacePassword(
  app: IdentityContext,
  tx: Transaction,
  account: AccountRow,
  passwordHash: string,
  changingSessionId?: string,
): Promise<void> {
  queueMail(app, tx, { to: emailOf(account), language: account.language, content: { kind: "password_changed" } });
  account.passwordHash = passwordHash;
  await endAllSessions(tx, account.id, changingSessionId);
  await voidChallenges(tx, account.id);
  // A reset takes the account back from whoever got in, who may have linked a provider or added a passkey.
  if (!changingSessionId) {
    if (app.settings.passwordLogin) await unlinkAllIdentities(tx, account.id);
    await tx.em.nativeUpdate(SecondFactorEntity, { accountId: account.id, kind: "passkey" }, { predatesReset: true });
  }
  const type = changingSessionId ? "account.password_changed" : "account.password_reset";
  recordEvent(tx, { type, target: ["account", account.id], actorId: account.id });
}

/** Clears an email's wrong passwords and codes. Lockouts are not transactional, so call it outside a transaction. */
export async function liftLockouts(app: IdentityContext, email: string): Promise<void> {
  const guessers = await guessersOf(app, email);
  await liftPasswordLockouts(app, guessers);
  await liftCodeLockouts(app, email, guessers);
}

export async function liftPasswordLockouts({ limits }: IdentityContext, guessers: string[]): Promise<void> {
  for (const guesser of guessers) await limits.wrongPasswords.lift(guesser);
}
