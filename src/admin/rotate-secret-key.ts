import sql, { empty, join, raw, type Sql } from "sql-template-tag";
import { recordEvent } from "../core/events/record-event.js";
import { OPERATOR, type Transaction } from "../platform/db/transaction.js";
import { lockInstallation } from "../platform/installation.js";
import type { Keyring } from "../platform/secrets/keyring.js";
import { SEALED, type SealedColumn, sealContext } from "../platform/secrets/sealed-columns.js";
import type { AdminContext } from "./context.js";

const ROWS_AT_ONCE = 200;

type Key = (string | number)[];

export interface Rotation {
  /** How many values this run encrypted anew. */
  resealed: number;
  /** How many older secret keys the database no longer needs. */
  retiredKeys: number;
}

/**
 * Encrypts every stored secret under the current secret key, then forgets the older key. Each batch commits by
 * itself and each value names its key, so the service runs throughout, and a run that was cut off is simply repeated.
 */
export async function rotateSecretKey(
  app: AdminContext,
  progress: (resealed: number) => void = () => {},
): Promise<Rotation> {
  const { db, keyring } = app;
  let resealed = 0;
  for (;;) {
    for (const column of Object.values(SEALED)) {
      let after: Key | undefined;
      do {
        const from = after;
        const keys = await db.transaction(OPERATOR, (tx) => resealBatch(tx, keyring, column, from));
        resealed += keys.length;
        after = keys.at(-1);
        if (after) progress(resealed);
      } while (after);
    }
    const retiredKeys = await db.transaction(OPERATOR, (tx) => retireFallbacks(tx, keyring));
    if (retiredKeys !== undefined) return { resealed, retiredKeys };
  }
}

function underOlderKey({ table, column }: SealedColumn, keyring: Keyring): Sql {
  return sql`from ${raw(table)} where not starts_with(${raw(column)}, ${keyring.currentPrefix})`;
}

async function resealBatch(
  tx: Transaction,
  keyring: Keyring,
  sealed: SealedColumn,
  after: Key | undefined,
): Promise<Key[]> {
  const keyColumns = raw(sealed.key.join(", "));
  const rows = await tx.query<{ key: Key; value: string }>(sql`
    select json_build_array(${keyColumns}) as key, ${raw(sealed.column)} as value ${underOlderKey(sealed, keyring)}
      ${after ? sql`and (${keyColumns}) > (${join(after)})` : empty}
    order by ${keyColumns} limit ${ROWS_AT_ONCE} for no key update`);
  for (const { key, value } of rows) {
    const context = sealContext(sealed, ...key);
    await tx.query(sql`update ${raw(sealed.table)} set ${raw(sealed.column)} = ${keyring.seal(keyring.open(value, context), context)}
      where (${keyColumns}) = (${join(key)})`);
  }
  return rows.map(({ key }) => key);
}

/** Forgets the older keys and returns their number, or undefined if a replica has encrypted with one meanwhile. */
async function retireFallbacks(tx: Transaction, keyring: Keyring): Promise<number | undefined> {
  const retired = (await lockInstallation(tx)).secret_key_ids.filter((id) => id !== keyring.currentId);
  for (const column of Object.values(SEALED)) {
    if ((await tx.query(sql`select ${underOlderKey(column, keyring)} limit 1`)).length > 0) return undefined;
  }
  if (retired.length === 0) return 0;
  await tx.query(sql`update installation set secret_key_ids = ${[keyring.currentId]}, updated_at = ${tx.now}`);
  recordEvent(tx, { type: "installation.secret_key_rotated", target: ["installation", ""] });
  return retired.length;
}
