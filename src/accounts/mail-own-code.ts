import type { App } from "../app.js";
import { issueChallenge, takeMailAllowance } from "../challenges/issue-challenge.js";
import { queueMail } from "../mail/queue-mail.js";
import type { Call } from "../rpc/call.js";
import { findCaller } from "./find-caller.js";
import { asAccount, emailOf } from "./lock-account.js";
import { recordSecretRequest } from "./record-secret-request.js";

const KINDS = { email_change: "email_change_old_code", account_closure: "account_closure_code" } as const;

/** Starts a flow by mailing a code to the caller's present address. Returns the token that goes with it. */
export async function mailOwnCode(app: App, call: Call, purpose: keyof typeof KINDS): Promise<string> {
  const lifetimeMs = app.settings.mailedSecretMs;
  await takeMailAllowance(app, call, purpose, (await findCaller(app, call)).email);
  return await asAccount(app, call, async (tx, account) => {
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
