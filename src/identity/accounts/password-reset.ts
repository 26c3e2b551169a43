import type { RequestPasswordResetRequest, ResetPasswordRequest } from "../../../gen/tenantry/v1/account_service_pb.js";
import { lockAccount, lockAccountByEmail } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { issueChallenge, takeMailAllowance, withMinimumDuration } from "../../core/challenges/issue-challenge.js";
import {
  findChallenge,
  type Presented,
  redeemChallenge,
  tokenInvalid,
} from "../../core/challenges/redeem-challenge.js";
import { mailedLink, queueMail } from "../../core/mail/queue-mail.js";
import type { IdentityContext } from "../context.js";
import { deviceTokenOf, forgetDevices } from "../sessions/devices.js";
import { recordSecretRequest } from "./mail-code.js";
import { hashNewPassword } from "./passwords.js";
import { liftLockouts, replacePassword } from "./replace-password.js";

const STEP = { purpose: "password_reset", step: 1 } as const;

export async function requestPasswordReset(
  app: IdentityContext,
  call: Call,
  { email, language }: RequestPasswordResetRequest,
): Promise<object> {
  const { mailedSecretMs: lifetimeMs, resetPath } = app.settings;
  await takeMailAllowance(app, call, STEP.purpose, email);
  await withMinimumDuration(app, call, () =>
    app.db.transaction(call, async (tx) => {
      const account = await lockAccountByEmail(tx, email);
      if (!account || account.status === "banned") return;
      const { token } = await issueChallenge(app, tx, { ...STEP, email, accountId: account.id, lifetimeMs });
      queueMail(app, tx, {
        to: email,
        language: account.language || language,
        content: { kind: "password_reset", link: mailedLink(app, resetPath, token), validSeconds: lifetimeMs / 1000 },
      });
      recordSecretRequest(tx, account.id, STEP.purpose);
    }),
  );
  return {};
}

export async function resetPassword(app: IdentityContext, call: Call, request: ResetPasswordRequest): Promise<object> {
  const presented: Presented = { ...STEP, token: request.token };
  // The token is looked up first, so that an invalid one costs no password hash.
  const { accountId, email } = await app.db.transaction(call, (tx) => findChallenge(tx, presented));
  if (!accountId) throw tokenInvalid();
  const passwordHash = await hashNewPassword(app, "new_password", request.newPassword, email);
  await app.db.transaction(call, async (tx) => {
    const account = await lockAccount(tx, accountId);
    await redeemChallenge(tx, presented);
    if (account.status === "banned") throw tokenInvalid();
    await replacePassword(app, tx, account, passwordHash);
    // A known device has its own count of wrong passwords, so an intruder's device must be forgotten.
    await forgetDevices(tx, accountId, deviceTokenOf(call));
  });
  await liftLockouts(app, email);
  return {};
}
