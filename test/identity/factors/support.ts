import { TOTP } from "otpauth";
import { advanceClock } from "../../support/clock.js";
import { PASSWORD } from "../../support/people.js";

const STEP = 30_000;

/** An authenticator app's code, for the present time step or so many away from it. */
export function codeOf(secret, steps = 0) {
  return new TOTP({ secret }).generate({ timestamp: Date.now() + steps * STEP });
}

/** Six digits that no step near the present has. */
export function wrongCodeFor(secret) {
  const near = [-1, 0, 1, 2].map((steps) => codeOf(secret, steps));
  return ["000000", "000001", "000002", "000003", "000004"].find((code) => !near.includes(code));
}

/** Moves to the start of a later step, so that the step does not change under a test. */
export const nextStep = (steps = 1) => advanceClock(steps * STEP - (Date.now() % STEP));

export const totp = (value) => ({ case: "totpCode", value });
export const recovery = (value) => ({ case: "recoveryCode", value });

/** Adds an authenticator app, and returns the person with its `secret`, `factor` and `recoveryCodes`. */
export async function enroll(person, password = PASSWORD) {
  const { secret, uri } = await person.accounts.startTotpEnrollment({ password });
  const { factor, recoveryCodes } = await person.accounts.confirmTotpEnrollment({ code: codeOf(secret) });
  await nextStep();
  return { ...person, secret, uri, factor, recoveryCodes };
}

/** The `second_factor` answer to the right password. */
export async function halfSignIn(t, { email }, more = {}) {
  const { result } = await t.anonymous.accounts.login({ email, password: PASSWORD, ...more });
  if (result.case !== "secondFactor") throw new Error("The password alone signed in.");
  return result.value;
}

/** A whole sign-in with the password and `proof`. Returns the new session's tokens and clients. */
export async function signInWith(t, person, proof) {
  const { token } = await halfSignIn(t, person);
  const { tokens } = await t.anonymous.accounts.completeSecondFactor({ token, proof });
  return { ...person, ...tokens, ...t.as(tokens.accessToken) };
}
