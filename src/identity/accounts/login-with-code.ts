import type {
  LoginWithCodeRequest,
  LoginWithCodeResponseSchema,
  RequestLoginCodeRequest,
  RequestLoginCodeResponseSchema,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import { lockAccount, lockAccountByEmail } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { requireFeature } from "../../core/calls/caller-failures.js";
import { issueChallenge, takeMailAllowance, withMinimumDuration } from "../../core/challenges/issue-challenge.js";
import { type Presented, redeemChallenge, tokenInvalid, verifyCode } from "../../core/challenges/redeem-challenge.js";
import { queueMail } from "../../core/mail/queue-mail.js";
import type { Reply } from "../../platform/reply.js";
import type { IdentityContext } from "../context.js";
import { findDevice, guesserOf, guessersOf } from "../sessions/devices.js";
import { loginResponse, signIn } from "../sessions/sign-in.js";
import { recordSecretRequest } from "./mail-code.js";
import { liftPasswordLockouts } from "./replace-password.js";

const FEATURE = "Signing in with a mailed code";
const STEP = { purpose: "login", step: 1 } as const;

export async function requestLoginCode(
  app: IdentityContext,
  call: Call,
  { email, language }: RequestLoginCodeRequest,
): Promise<Reply<typeof RequestLoginCodeResponseSchema>> {
  const { codeLogin, loginCodeMs: lifetimeMs } = app.settings;
  requireFeature(codeLogin, FEATURE);
  await takeMailAllowance(app, call, STEP.purpose, await guesserOf(app, call, email));
  return await withMinimumDuration(app, call, () =>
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
  app: IdentityContext,
  call: Call,
  request: LoginWithCodeRequest,
): Promise<Reply<typeof LoginWithCodeResponseSchema>> {
  requireFeature(app.settings.codeLogin, FEATURE);
  const presented: Presented = { ...STEP, token: request.token };
  const { accountId, email } = await verifyCode(app, call, presented, request.code, await findDevice(app, call));
  // An unknown email gets a decoy challenge. Its code is never mailed, but could be guessed.
  if (!accountId) throw tokenInvalid();
  const signedIn = await signIn(app, call, "code", request, async (tx) => {
    const account = await lockAccount(tx, accountId);
    await redeemChallenge(tx, presented);
    return account;
  });
  await liftPasswordLockouts(app, await guessersOf(app, email));
  return loginResponse(signedIn);
}
