import { exportJWK, exportPKCS8, generateKeyPair } from "jose";
import { recordEvent } from "../../core/events/record-event.js";
import { newId } from "../../platform/db/columns.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { lockInstallation } from "../../platform/installation.js";
import type { Keyring } from "../../platform/secrets/keyring.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import { SigningKeyEntity } from "./entities.js";

export const SIGNING_ALGORITHM = "ES256";

/** Makes the current signing key and returns its id. Lock the installation and retire the old key first. */
async function insertSigningKey(tx: Transaction, keyring: Keyring): Promise<string> {
  const { publicKey, privateKey } = await generateKeyPair(SIGNING_ALGORITHM, { extractable: true });
  const id = newId();
  tx.em.create(SigningKeyEntity, {
    id,
    publicJwk: { ...(await exportJWK(publicKey)), kid: id, alg: SIGNING_ALGORITHM, use: "sig" },
    sealedPrivateKey: keyring.seal(await exportPKCS8(privateKey), sealContext(SEALED.signingKey, id)),
  });
  return id;
}

export async function ensureSigningKey(tx: Transaction, keyring: Keyring): Promise<void> {
  await lockInstallation(tx);
  if ((await tx.em.count(SigningKeyEntity, { retiredAt: null })) === 0) await insertSigningKey(tx, keyring);
}

/**
 * Every replica signs with a new key from the commit on. The old one keeps verifying for one access-token
 * lifetime, so nobody is signed out. Returns the new key's id.
 */
export async function rotateSigningKey(tx: Transaction, keyring: Keyring): Promise<string> {
  await lockInstallation(tx);
  const retired = await tx.em.findOneOrFail(SigningKeyEntity, { retiredAt: null });
  // The time is read after the lock, not at the start of the transaction, since the key went on signing during the wait.
  retired.retiredAt = new Date();
  // The database allows one current key, so the old one goes first.
  await tx.em.flush();
  const id = await insertSigningKey(tx, keyring);
  recordEvent(tx, {
    type: "installation.signing_key_rotated",
    target: ["installation", ""],
    before: { kid: retired.id },
    after: { kid: id },
  });
  return id;
}
