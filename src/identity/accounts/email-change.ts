import type {
  CompleteEmailChangeRequest,
  CompleteEmailChangeResponseSchema,
  StartEmailChangeResponseSchema,
  VerifyEmailChangeRequest,
  VerifyEmailChangeResponseSchema,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import { asAccount } from "../../core/account/lock-account.js";
import { accountMessage } from "../../core/account/messages.js";
import type { Call } from "../../core/calls/call.js";
import { recheckCaller } from "../../core/calls/recheck-caller.js";
import { issueChallenge, takeMailAllowance, withMinimumDuration } from "../../core/challenges/issue-challenge.js";
import { type Presented, redeemChallenge, tokenInvalid, verifyCode } from "../../core/challenges/redeem-challenge.js";
import { invalidField } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { IdentityContext } from "../context.js";
import { requireShownFactor } from "../factors/fresh-proof.js";
import { lockAccountWithTenants } from "./lock-with-tenants.js";
import { mailCodeIfFree, mailOwnCode, recordSecretRequest } from "./mail-code.js";
import { replaceEmail } from "./replace-email.js";

const purpose = "email_change";

export async function startEmailChange(
  app: IdentityContext,
  call: Call,
): Promise<Reply<typeof StartEmailChangeResponseSchema>> {
  return { token: await mailOwnCode(app, call, purpose) };
}

export async function verifyEmailChange(
  app: IdentityContext,
  call: Call,
  request: VerifyEmailChangeRequest,
): Promise<Reply<typeof VerifyEmailChangeResponseSchema>> {
  const { newEmail } = request;
  const accountId = call.account.id;
  const lifetimeMs = app.settings.mailedSecretMs;
  const presented: Presented = { token: request.token, purpose, step: 1, accountId };
  const { email } = await verifyCode(app, call, presented, request.code);
  if (newEmail === email) throw invalidField("new_email", "must differ from the present address");
  await takeMailAllowance(app, call, purpose, newEmail);
  return await withMinimumDuration(app, call, () =>
    asAccount(app, call, async (tx, account) => {
      await redeemChallenge(tx, presented);
      const { token, code } = await issueChallenge(app, tx, {
        purpose,
        step: 2,
        email,
        accountId,
        newEmail,
        lifetimeMs,
      });
      const content = { kind: "email_change_new_code", code, validSeconds: lifetimeMs / 1000 } as const;
      await mailCodeIfFree(app, tx, { to: newEmail, language: account.language, content });
      recordSecretRequest(tx, accountId, purpose);
      return { token };
    }),
  );
}

export async function completeEmailChange(
  app: IdentityContext,
  call: Call,
  { token, code }: CompleteEmailChangeRequest,
): Promise<Reply<typeof CompleteEmailChangeResponseSchema>> {
  const accountId = call.account.id;
  const presented: Presented = { token, purpose, step: 2, accountId };
  await verifyCode(app, call, presented, code);
  return await app.db.transaction(call, async (tx) => {
    const account = await lockAccountWithTenants(tx, accountId);
    await recheckCaller(app, tx, call);
    await requireShownFactor(tx, call, account);
    const { email: oldEmail, newEmail } = await redeemChallenge(tx, presented);
    if (!newEmail || account.email !== oldEmail) throw tokenInvalid();
    await replaceEmail(app, tx, account, newEmail);
    return { account: accountMessage(account) };
  });
}
