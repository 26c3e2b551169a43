import sql from "sql-template-tag";
import type { AccountRow } from "../../core/account/entities.js";
import type { Call } from "../../core/calls/call.js";
import { recordWrongGuess } from "../../core/events/record-event.js";
import { failure } from "../../platform/failure.js";
import type { Guess } from "../../platform/limits/lockout.js";
import { networkOf } from "../../platform/limits/rate-limit.js";
import type { IdentityContext } from "../context.js";
import { guesserOf } from "../sessions/devices.js";
import { verifyPassword } from "./passwords.js";

/** The account as it was when its password was verified. Whoever acts on it compares the hash again under a lock. */
export type Proven = Pick<AccountRow, "id" | "passwordHash">;

export function wrongPassword(): Error {
  return failure("WRONG_PASSWORD", "The email or the password is wrong.");
}

/**
 * Verifies a password and counts the attempt towards the lockout. An unknown email is treated like a wrong password.
 */
export async function provePassword(
  app: IdentityContext,
  call: Call,
  email: string,
  password: string,
): Promise<Proven> {
  const account = await app.db.readRow<Proven>(
    call,
    sql`select id, password_hash as "passwordHash" from accounts where email = ${email}`,
  );
  const guesser = await guesserOf(app, call, email);
  const attempt = (): Promise<Guess> =>
    app.limits.wrongPasswords.guess(guesser, () => verifyPassword(account?.passwordHash, password));
  // A known device skips the limit per IP address, which strangers behind the same address may have used up.
  const guess = await (guesser === email
    ? app.limits.wrongPasswordsPerIp.spend(networkOf(call.ip), attempt)
    : attempt());
  if (guess === "right" && account) return account;
  await recordWrongGuess(app, call, guess, account?.id, "password");
  throw wrongPassword();
}
