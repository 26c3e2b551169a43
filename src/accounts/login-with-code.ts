import type {
  LoginWithCodeRequest,
  LoginWithCodeResponseSchema,
  RequestLoginCodeRequest,
  RequestLoginCodeResponseSchema,
} from "../../gen/tenantry/v1/account_service_pb.js";
import type { App } from "../app.js";
import { atEvenPace } from "../challenges/at-even-pace.js";
import { issueChallenge, takeMailAllowance } from "../challenges/issue-challenge.js";
import { type Presented, redeemChallenge, tokenInvalid, verifyCode } from "../challenges/redeem-challenge.js";
import { queueMail } from "../mail/queue-mail.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { signIn } from "../sessions/sign-in.js";
import { requireFeature } from "./features.js";
import { lockAccount, lockAccountByEmail } from "./lock-account.js";
import { accountMessage } from "./messages.js";
import { recordSecretRequest } from "./record-secret-request.js";

const FEATURE = "Signing in with a mailed code";
const STEP = { purpose: "login", step: 1 } as const;

export async function requestLoginCode(
  app: App,
  call: Call,
  { email, language }: RequestLoginCodeRequest,
): Promise<Reply<typeof RequestLoginCodeResponseSchema>> {
  const { codeLogin, loginCodeMs: lifetimeMs } = app.settings;
  requireFeature(codeLogin, FEATURE);
  await takeMailAllowance(app, call, STEP.purpose, email);
  return await atEvenPace(app, call, () =>
    app.db.transaction(call, async (tx) => {
      const account = await lockAccountByEmail(tx, email);
      const { token, code } = await issueChallenge(app, tx, { ...STEP, email, accountId: account?.id, lifetimeMs });
      if (account) {
        const content = { kind: "login_code", code, validSeconds: lifetimeMs / 1000 } as const;
        queueMail(app, tx, { to: email, language: language || account.language, content });
        recordSecretRequest(tx, account.id, STEP.purpose);
      }
      return { token };
    }),
  );
}

export async function loginWithCode(
  app: App,
  call: Call,
  request: LoginWithCodeRequest,
): Promise<Reply<typeof LoginWithCodeResponseSchema>> {
  requireFeature(app.settings.codeLogin, FEATURE);
  const presented: Presented = { ...STEP, token: request.token };
  const { accountId } = await verifyCode(app, call, presented, request.code);
  // The code of a decoy was never sent, but it can be guessed.
  if (!accountId) throw tokenInvalid();
  const { account, tokens } = await signIn(app, call, "code", request, async (tx) => {
    const account = await lockAccount(tx, accountId);
    await redeemChallenge(tx, presented);
    return account;
  });
  return { account: accountMessage(account), result: { case: "tokens", value: tokens } };
}
