import type { FilterQuery } from "@mikro-orm/core";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { hashToken, sameSecret } from "../../platform/secrets/random.js";
import type { Call } from "../calls/call.js";
import { recordWrongGuess } from "../events/record-event.js";
import { ChallengeEntity, type ChallengeRow, PURPOSES, type Purpose } from "./entities.js";
import type { ChallengeContext } from "./issue-challenge.js";
import { hashCode } from "./issue-challenge.js";
import { OneTimeSecrets } from "./one-time-secrets.js";

/** A token with all that it must be bound to. Name the account and the workspace wherever the call has them. */
export interface Presented {
  token: string;
  purpose: Purpose;
  step: number;
  accountId?: string;
  tenantId?: string;
}

/** A browser or client that has signed in to the account with this email. */
export interface KnownDevice {
  key: string;
  email: string;
}

export function tokenInvalid(): Error {
  return failure("TOKEN_INVALID", "The token is unknown, used, expired or meant for something else. Start again.", {
    field: "token",
  });
}

const CHALLENGES = new OneTimeSecrets<ChallengeRow>(ChallengeEntity, tokenInvalid);

function boundTo({ token, purpose, step, accountId, tenantId }: Presented): FilterQuery<ChallengeRow> {
  return { tokenHash: hashToken(token), purpose, step, tenantId: tenantId ?? null, ...(accountId && { accountId }) };
}

export function findChallenge(tx: Transaction, presented: Presented): Promise<ChallengeRow> {
  return CHALLENGES.find(tx, boundTo(presented));
}

export function redeemChallenge(tx: Transaction, presented: Presented): Promise<ChallengeRow> {
  return CHALLENGES.redeem(tx, boundTo(presented));
}

/** Counts a guess at the code. It comes before the transaction that redeems, whose rollback must not undo the count. */
export async function verifyCode(
  app: ChallengeContext,
  call: Call,
  presented: Presented,
  code: string,
  device?: KnownDevice,
): Promise<ChallengeRow> {
  const challenge = await app.db.transaction(call, (tx) => findChallenge(tx, presented));
  // Guesses count against the address that got the code, so a right code from one mailbox clears no other's count.
  const recipient = challenge.newEmail ?? challenge.email;
  const known = device?.email === recipient;
  // A workspace's provider can open a sign-on session, and must not use up the tries of the person's own sessions.
  const signOn = call.caller.type === "account" && call.caller.credential.signOn;
  const purpose = signOn ? `${challenge.purpose} sign-on` : challenge.purpose;
  // Known devices share their budget over days, so that having many of them does not raise the odds.
  const guess = await app.limits.wrongCodesOverDays.spend(`${purpose}${known ? " known" : ""}:${recipient}`, () =>
    app.limits.wrongCodes.guess(`${purpose}:${known ? device.key : recipient}`, () =>
      sameSecret(hashCode(app, presented.token, code), challenge.codeHash ?? ""),
    ),
  );
  if (guess === "right") return challenge;
  await recordWrongGuess(app, call, guess, challenge.accountId, `${challenge.purpose}_code`);
  throw failure("WRONG_CODE", "The code is wrong. Use the one in the newest mail.", { field: "code" });
}

/** Forgets the wrong codes of an email. `guessers` are the email and the keys of its known devices. */
export async function liftCodeLockouts({ limits }: ChallengeContext, email: string, guessers: string[]): Promise<void> {
  const purposes = [...PURPOSES, "ownership_transfer sign-on", "owner_proof sign-on"];
  for (const purpose of [...purposes, "signup"]) await limits.wrongCodes.lift(`${purpose}:${email}`);
  for (const purpose of [...purposes, "login known"]) await limits.wrongCodesOverDays.lift(`${purpose}:${email}`);
  for (const guesser of guessers) await limits.wrongCodes.lift(`login:${guesser}`);
}
