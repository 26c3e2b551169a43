import { createHmac } from "node:crypto";
import sql from "sql-template-tag";
import type { Database } from "./db/database.js";
import { OPERATOR, type Origin, type Transaction } from "./db/transaction.js";
import { failure } from "./failure.js";
import { type Finding, failed, ok, refuseFailed } from "./finding.js";
import type { Keyring } from "./secrets/keyring.js";
import { randomToken } from "./secrets/random.js";
import { SEALED, sealContext } from "./secrets/sealed-columns.js";

interface InstallationRow {
  setup_at: Date | null;
  sealed_hash_key: string;
  secret_key_ids: string[];
}

const HASH_KEY_CONTEXT = sealContext(SEALED.hashKey, 1);

/** Serialises setup and every change to who is a super admin. It comes first in the lock order. */
export async function lockInstallation(tx: Transaction): Promise<InstallationRow> {
  const [row] = await tx.query<InstallationRow>(sql`select * from installation for no key update`);
  if (!row) throw new Error("The installation row is missing.");
  return row;
}

/**
 * Checks that this replica's secret key is still in use. Call it before encrypting a value for long-term storage. A
 * replica that was left running through a rotation would otherwise use a key that the operator is about to discard.
 */
export async function holdSecretKey(tx: Transaction, keyring: Keyring): Promise<void> {
  const held = await tx.query(sql`select from installation where ${keyring.currentId} = any(secret_key_ids) for share`);
  if (held.length === 0) {
    throw failure(
      "SHUTTING_DOWN",
      "This replica's secret key was rotated out. Restart it with the new TENANTRY_SECRET_KEY.",
    );
  }
}

export async function markSetUp(tx: Transaction): Promise<void> {
  await tx.query(sql`update installation set setup_at = ${tx.now}, updated_at = ${tx.now} where setup_at is null`);
}

/** Selects one row, whose `ids` lists the secret keys that stored data is encrypted under. */
export const STORED_KEY_IDS = sql`select coalesce((select secret_key_ids from installation), '{}') as ids`;

export function checkSecretKey(keyring: Keyring, storedIds: string[]): Finding {
  if (storedIds.length === 0) return ok("secret key", "Nothing is encrypted yet.");
  if (storedIds.every((id) => keyring.has(id))) return ok("secret key", "It opens the stored data.");
  return failed(
    "secret key",
    "The secret key is wrong: this database holds data encrypted under another. Set TENANTRY_SECRET_KEY to " +
      "that key, or during a rotation put it in TENANTRY_SECRET_KEY_FALLBACK. Nothing was encrypted under this one.",
  );
}

/** Returns false for an install that was set up by 0.1.0, whose callers may rely on that release's looser rules. */
export async function hasStrictDefaults(tx: Transaction): Promise<boolean> {
  return (await tx.query(sql`select from installation where strict_defaults`)).length > 0;
}

/** The state of the whole install: whether it is set up, and its keys. */
export class Installation {
  private constructor(
    private readonly db: Database,
    private readonly hashKey: string,
    private setUp: boolean,
  ) {}

  /** Refuses, with nothing written, unless the keyring holds every key that stored data is sealed under. */
  static open(db: Database, keyring: Keyring): Promise<Installation> {
    return db.transaction(OPERATOR, async (tx) => {
      await tx.query(sql`insert into installation (id, sealed_hash_key, secret_key_ids)
        values (1, ${keyring.seal(randomToken(), HASH_KEY_CONTEXT)}, ${[keyring.currentId]}) on conflict do nothing`);
      const row = await lockInstallation(tx);
      refuseFailed([checkSecretKey(keyring, row.secret_key_ids)]);
      if (!row.secret_key_ids.includes(keyring.currentId)) {
        await tx.query(sql`update installation set secret_key_ids = ${[...row.secret_key_ids, keyring.currentId]}`);
      }
      return new Installation(db, keyring.open(row.sealed_hash_key, HASH_KEY_CONTEXT), row.setup_at !== null);
    });
  }

  /**
   * Hashes a value that is short enough to be guessed from a plain hash. The HMAC key survives a rotation of the secret
   * key.
   */
  keyedHash(purpose: string, value: string): string {
    return createHmac("sha256", this.hashKey).update(`${purpose}\0${value}`).digest("base64url");
  }

  /** Whether this replica has seen that setup is done. Setup is never undone, so that answer can be remembered. */
  get knownSetUp(): boolean {
    return this.setUp;
  }

  async isSetUp(origin: Origin): Promise<boolean> {
    if (this.setUp) return true;
    const rows = await this.db.transaction(origin, (tx) =>
      tx.query(sql`select from installation where setup_at is not null`),
    );
    if (rows.length > 0) this.setUp = true;
    return this.setUp;
  }

  async requireSetup(origin: Origin): Promise<void> {
    if (!(await this.isSetUp(origin))) throw failure("SETUP_REQUIRED", "Call AccountService/Setup first.");
  }
}
