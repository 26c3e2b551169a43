import { AccountEntity } from "../../core/account/entities.js";
import { asAccount, emailOf, findCaller } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import type { Purpose } from "../../core/challenges/entities.js";
import { issueChallenge, takeMailAllowance } from "../../core/challenges/issue-challenge.js";
import { recordEvent } from "../../core/events/record-event.js";
import { type QueuedMail, queueMail } from "../../core/mail/queue-mail.js";
import type { Transaction } from "../../platform/db/transaction.js";
import type { IdentityContext } from "../context.js";
import { requireShownFactor } from "../factors/fresh-proof.js";

const KINDS = {
  email_change: "email_change_old_code",
  account_closure: "account_closure_code",
  reauthentication: "reauthentication_code",
} as const;

/** Starts a flow by mailing a code to the caller's present address. Returns the token that goes with it. */
export async function mailOwnCode(app: IdentityContext, call: Call, purpose: keyof typeof KINDS): Promise<string> {
  const lifetimeMs = app.settings.mailedSecretMs;
  await takeMailAllowance(app, call, purpose, (await findCaller(app, call)).email);
  return await asAccount(app, call, async (tx, account) => {
    await requireShownFactor(tx, call, account);
    const email = emailOf(account);
    const { token, code } = await issueChallenge(app, tx, {
      purpose,
      step: 1,
      email,
      accountId: account.id,
      lifetimeMs,
    });
    const content = { kind: KINDS[purpose], code, validSeconds: lifetimeMs / 1000 };
    queueMail(app, tx, { to: email, language: account.language, content });
    recordSecretRequest(tx, account.id, purpose);
    return token;
  });
}

export function recordSecretRequest(tx: Transaction, accountId: string, purpose: Purpose): void {
  recordEvent(tx, { type: "auth.secret_requested", target: ["account", accountId], after: { purpose } });
}

/** An address that has an account gets a notice in place of the code, so only its mailbox learns that it is taken. */
export async function mailCodeIfFree(app: IdentityContext, tx: Transaction, mail: QueuedMail): Promise<void> {
  const holder = await tx.em.findOne(AccountEntity, { email: mail.to });
  if (!holder) return queueMail(app, tx, mail);
  queueMail(app, tx, {
    to: mail.to,
    language: holder.language || mail.language,
    content: { kind: "already_registered" },
  });
}
