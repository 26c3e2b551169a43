import type { ChangePasswordRequest } from "../../../gen/tenantry/v1/account_service_pb.js";
import { asAccount, findCaller } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import type { IdentityContext } from "../context.js";
import { requireProofForNewWayIn, requireShownFactor } from "../factors/fresh-proof.js";
import { hashNewPassword } from "./passwords.js";
import { provePassword, wrongPassword } from "./prove-password.js";
import { replacePassword } from "./replace-password.js";

export async function changePassword(
  app: IdentityContext,
  call: Call,
  request: ChangePasswordRequest,
): Promise<object> {
  const caller = await findCaller(app, call);
  // This password check shares the sign-in lockout, so a stolen session gets no more guesses than a stranger.
  const proven = caller.account.passwordHash
    ? await provePassword(app, call, caller.email, request.currentPassword)
    : caller.account;
  const passwordHash = await hashNewPassword(app, "new_password", request.newPassword, caller.email);
  // A change mails a notice, so it counts against the mail limits.
  await app.limits.mailPerIp.take(call.ip);
  await asAccount(app, call, async (tx, account) => {
    await requireShownFactor(tx, call, account);
    // The password was changed by another call after this one verified it.
    if (account.passwordHash !== proven.passwordHash) throw wrongPassword();
    if (!account.passwordHash) await requireProofForNewWayIn(app, tx, call, account);
    await replacePassword(app, tx, account, passwordHash, call.credential.sessionId);
  });
  return {};
}
