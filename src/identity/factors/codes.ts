import { Secret, TOTP } from "otpauth";
import type { Transaction } from "../../platform/db/transaction.js";
import type { IdentityContext } from "../context.js";
import { RecoveryCodeEntity } from "./entities.js";

const COUNT = 10;
const RANDOM_BYTES = 10;

/** `code` has no spaces or dashes. People may type it in either letter case. */
export function hashRecoveryCode(app: IdentityContext, accountId: string, code: string): string {
  return app.installation.keyedHash("recovery code", `${accountId}:${code.toUpperCase()}`);
}

/** Voids a locked account's recovery codes, and returns the new ones as they are shown. */
export async function replaceRecoveryCodes(
  app: IdentityContext,
  tx: Transaction,
  accountId: string,
): Promise<string[]> {
  await tx.em.nativeDelete(RecoveryCodeEntity, { accountId });
  return Array.from({ length: COUNT }, () => {
    const code = new Secret({ size: RANDOM_BYTES }).base32;
    tx.em.create(RecoveryCodeEntity, { accountId, codeHash: hashRecoveryCode(app, accountId, code) });
    return code.toLowerCase().replace(/.{4}(?!$)/g, "$&-");
  });
}

const STEP_MS = 30_000;

export function newTotpSecret(): string {
  return new Secret({ size: 20 }).base32;
}

/** What a QR code holds. SHA-1, six digits and 30 seconds are the only choices that every app supports. */
export function totpUri(secret: string, productName: string, email: string): string {
  // In the label a colon separates the issuer from the account, so the issuer must not contain one.
  return new TOTP({ secret, issuer: productName.replaceAll(":", " "), label: email }).toString();
}

/** The time step that the code is for, if that is the present one or next to it. */
export function stepOf(secret: string, code: string): number | undefined {
  if (!/^\d{6}$/.test(code)) return undefined;
  const timestamp = Date.now();
  const delta = new TOTP({ secret }).validate({ token: code, timestamp, window: 1 });
  return delta === null ? undefined : Math.floor(timestamp / STEP_MS) + delta;
}
