import type { LoginRequest, LoginResponseSchema } from "../../../gen/tenantry/v1/account_service_pb.js";
import { lockAccount } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { requireFeature } from "../../core/calls/caller-failures.js";
import type { Origin } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { IdentityContext } from "../context.js";
import { loginResponse, signIn } from "../sessions/sign-in.js";
import { isDifyPassword } from "./dify-password.js";
import { hashNewPassword, hashPassword, isTemporary, verifyPassword } from "./passwords.js";
import { type Proven, provePassword, wrongPassword } from "./prove-password.js";
import { replacePassword } from "./replace-password.js";

export async function login(
  app: IdentityContext,
  call: Call,
  request: LoginRequest,
): Promise<Reply<typeof LoginResponseSchema>> {
  requireFeature(app.settings.passwordLogin, "Signing in with a password");
  const proven = await provePassword(app, call, request.email, request.password);
  const passwordHash = await upgradeHash(app, call, proven, request.password);
  const replacement = await hashReplacement(app, proven, request);
  const signedIn = await signIn(app, call, "password", request, async (tx) => {
    const account = await lockAccount(tx, proven.id);
    // The password may have been reset since it was verified.
    if (account.passwordHash !== passwordHash) throw wrongPassword();
    if (replacement) await replacePassword(app, tx, account, replacement);
    return account;
  });
  return loginResponse(signedIn);
}

/** A temporary password signs in only together with the password that replaces it. */
async function hashReplacement(
  app: IdentityContext,
  proven: Proven,
  { email, password, newPassword }: LoginRequest,
): Promise<string | undefined> {
  if (!isTemporary(proven.passwordHash)) {
    if (newPassword) throw invalidField("new_password", "is only for a password that must be replaced");
    return undefined;
  }
  if (!newPassword) {
    throw failure("PASSWORD_CHANGE_REQUIRED", "An administrator chose this password. Sign in again with new_password.");
  }
  if (newPassword.normalize("NFKC") === password.normalize("NFKC")) {
    throw invalidField("new_password", "must differ from the password that it replaces", "PASSWORD_TOO_COMMON");
  }
  return await hashNewPassword(app, "new_password", newPassword, email);
}

/** Replaces an imported hash with Argon2id, and returns the hash that this password now stands for. */
async function upgradeHash(
  app: IdentityContext,
  origin: Origin,
  proven: Proven,
  password: string,
): Promise<Proven["passwordHash"]> {
  if (!proven.passwordHash || !isDifyPassword(proven.passwordHash)) return proven.passwordHash;
  const upgraded = await hashPassword(password);
  const stored = await app.db.transaction(origin, async (tx) => {
    const account = await lockAccount(tx, proven.id);
    if (account.passwordHash === proven.passwordHash) account.passwordHash = upgraded;
    return account.passwordHash;
  });
  // If another hash is stored, a parallel sign-in upgraded it first or the password was changed, so verify again.
  if (stored !== upgraded && !(await verifyPassword(stored, password))) throw wrongPassword();
  return stored;
}
