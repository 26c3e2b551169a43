import type { AuthenticationResponseJSON } from "@simplewebauthn/server";
import type { Call } from "../../core/calls/call.js";
import { recordWrongGuess } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import type { IdentityContext } from "../context.js";
import { hashRecoveryCode, stepOf } from "./codes.js";
import { type FactorRow, RecoveryCodeEntity, SecondFactorEntity } from "./entities.js";
import { passkeyInvalid, readCredential, verifyAssertion } from "./webauthn.js";

export type FactorMethod = "totp" | "recovery_code" | "passkey";

/**
 * A second factor that has been verified. Guesses are counted before the transaction, whose rollback must not undo the
 * count. `use` runs inside the transaction, with the account locked. Of parallel calls to `use`, only one succeeds.
 */
export interface VerifiedFactor {
  accountId: string;
  method: FactorMethod;
  use(tx: Transaction): Promise<void>;
}

/**
 * Returns the key under which a guess is counted. Guesses are counted by account, so that a new sign-in brings no new
 * tries. A workspace's provider can name any account in its domains, so guesses after a sign-on have their own count
 * and never lock the person out of their other sign-in methods.
 */
function guesser(method: FactorMethod, accountId: string, afterSignOn: boolean): string {
  return `${method}${afterSignOn ? " sign-on" : ""}:${accountId}`;
}

export function wrongTotpCode(field: string): Error {
  return failure("WRONG_CODE", "The code is wrong. Use the one that the app shows now, and check its clock.", {
    field,
  });
}

function usedTotpCode(): Error {
  return failure("WRONG_CODE", "This code was used already. Wait for the app's next one.", { field: "totp_code" });
}

/**
 * Stores an app's time step or a passkey's signature count. Returns false if the factor is gone or the counter did not
 * rise. A passkey that keeps no count always sends 0, which is accepted.
 */
async function advance(tx: Transaction, { id }: FactorRow, counter: number): Promise<boolean> {
  const behind = { id, counter: counter === 0 ? 0 : { $lt: counter } };
  return (await tx.em.nativeUpdate(SecondFactorEntity, behind, { counter, lastUsedAt: tx.now })) > 0;
}

export async function verifyTotpCode(
  app: IdentityContext,
  call: Call,
  accountId: string,
  code: string,
  afterSignOn = false,
): Promise<VerifiedFactor> {
  const apps = await app.db.transaction(call, (tx) => tx.em.find(SecondFactorEntity, { accountId, kind: "totp" }));
  const [match] = apps.flatMap((factor) => {
    const step = stepOf(app.keyring.open(factor.sealedSecret ?? "", sealContext(SEALED.totpSecret, factor.id)), code);
    return step === undefined ? [] : { factor, step };
  });
  const subject = guesser("totp", accountId, afterSignOn);
  const guess = await app.limits.wrongCodesOverDays.spend(subject, () =>
    app.limits.wrongCodes.guess(subject, () => {
      // A code that was already used is not a guess, so it neither adds to the count of wrong codes nor clears it.
      if (match && match.step <= match.factor.counter) throw usedTotpCode();
      return match !== undefined;
    }),
  );
  if (!match) {
    await recordWrongGuess(app, call, guess, accountId, "totp");
    throw wrongTotpCode("totp_code");
  }
  return {
    accountId,
    method: "totp",
    async use(tx): Promise<void> {
      if (!(await advance(tx, match.factor, match.step))) throw usedTotpCode();
    },
  };
}

export async function verifyRecoveryCode(
  app: IdentityContext,
  call: Call,
  accountId: string,
  code: string,
  afterSignOn = false,
): Promise<VerifiedFactor> {
  const wrong = (): Error => failure("WRONG_CODE", "The recovery code is wrong or used.", { field: "recovery_code" });
  const where = { accountId, codeHash: hashRecoveryCode(app, accountId, code) };
  const found = await app.db.transaction(call, (tx) => tx.em.count(RecoveryCodeEntity, where));
  const guess = await app.limits.wrongCodes.guess(guesser("recovery_code", accountId, afterSignOn), () => found > 0);
  if (guess !== "right") {
    await recordWrongGuess(app, call, guess, accountId, "recovery_code");
    throw wrong();
  }
  return {
    accountId,
    method: "recovery_code",
    async use(tx): Promise<void> {
      if ((await tx.em.nativeDelete(RecoveryCodeEntity, where)) === 0) throw wrong();
    },
  };
}

/** With no `accountId` the passkey is the only proof. A signature cannot be guessed, so no lockout applies. */
export async function verifyPasskey(
  app: IdentityContext,
  call: Call,
  accountId: string | undefined,
  json: string,
  expectedChallenge: string | undefined,
  afterSignOn = false,
): Promise<VerifiedFactor> {
  const response = readCredential<AuthenticationResponseJSON>(json);
  const where = { credentialId: response.id, ...(accountId && { accountId }) };
  const factor = await app.db.transaction(call, (tx) => tx.em.findOne(SecondFactorEntity, where));
  const counter =
    factor && expectedChallenge
      ? await verifyAssertion(app, response, factor, { expectedChallenge, requireUserVerification: !accountId })
      : undefined;
  if (!factor || counter === undefined) {
    const target = accountId ?? factor?.accountId;
    if (target) await recordWrongGuess(app, call, "wrong", target, "passkey");
    throw passkeyInvalid(app);
  }
  return {
    accountId: factor.accountId,
    method: "passkey",
    async use(tx): Promise<void> {
      if (!accountId && (await tx.em.count(SecondFactorEntity, { id: factor.id, predatesReset: true }))) {
        throw failure(
          "PASSKEY_INVALID",
          "The password was reset. Sign in another way once, and show this passkey then.",
        );
      }
      if (!(await advance(tx, factor, counter))) throw passkeyInvalid(app);
      if (!afterSignOn) await tx.em.nativeUpdate(SecondFactorEntity, factor.id, { predatesReset: false });
    },
  };
}

/** A password reset does not call this, or whoever reads the mailbox could get more guesses at the second factor. */
export async function liftFactorLockouts({ limits }: IdentityContext, accountId: string): Promise<void> {
  for (const afterSignOn of [false, true]) {
    await limits.wrongCodes.lift(guesser("totp", accountId, afterSignOn));
    await limits.wrongCodesOverDays.lift(guesser("totp", accountId, afterSignOn));
    await limits.wrongCodes.lift(guesser("recovery_code", accountId, afterSignOn));
  }
}
