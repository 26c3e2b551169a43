import type { App } from "../app.js";
import { PURPOSES } from "../challenges/entities.js";
import { voidChallenges } from "../challenges/void-challenges.js";
import type { Transaction } from "../db/transaction.js";
import { recordEvent } from "../events/record-event.js";
import { queueMail } from "../mail/queue-mail.js";
import { unlinkAllIdentities } from "../oauth/unlink-identity.js";
import { endAllSessions } from "../sessions/end-sessions.js";
import type { AccountRow } from "./entities.js";
import { emailOf } from "./lock-account.js";

/**
 * The account is locked; a closed one is refused. It is told by mail. With `changingSessionId` this is a change
 * that the account makes itself, and that session goes on. Without, it is a reset, which ends them all.
 */
export async function replacePassword(
  app: App,
  tx: Transaction,
  account: AccountRow,
  passwordHash: string,
  changingSessionId?: string,
): Promise<void> {
  queueMail(app, tx, { to: emailOf(account), language: account.language, content: { kind: "password_changed" } });
  account.passwordHash = passwordHash;
  await endAllSessions(tx, account.id, changingSessionId);
  await voidChallenges(tx, account.id);
  // A reset takes the account back from whoever got in, and any session can link a provider.
  if (!changingSessionId && app.settings.passwordLogin) await unlinkAllIdentities(tx, account.id);
  const type = changingSessionId ? "account.password_changed" : "account.password_reset";
  recordEvent(tx, { type, target: ["account", account.id], actorId: account.id });
}

/** Clears an email's wrong passwords and codes. Lockouts are not transactional, so call it outside a transaction. */
export async function liftLockouts({ limits }: App, email: string): Promise<void> {
  await limits.wrongPasswords.lift(email);
  for (const purpose of [...PURPOSES, "signup"]) await limits.wrongCodes.lift(`${purpose}:${email}`);
}
