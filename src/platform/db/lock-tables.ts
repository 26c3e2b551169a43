import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";

// The wait for the first table is longer than PostgreSQL's `deadlock_timeout` of a second, after which an autovacuum
// gives way. It is shorter than a permission check's timeout.
const FIRST_WAIT = "1500ms";
// The wait for each further table is well under `deadlock_timeout`, so that the migration gives way before PostgreSQL
// ends a transaction for a deadlock.
const FURTHER_WAIT = "50ms";
const PAUSE_MS = 50;
const LOCK_NOT_AVAILABLE = "55P03";
const DEADLOCK = "40P01";

/** Returns the first table that stayed busy. */
async function tryLocks(connection: pg.Client, tables: string[]): Promise<string | undefined> {
  for (const [place, table] of tables.entries()) {
    try {
      await connection.query(
        `set local lock_timeout = '${place === 0 ? FIRST_WAIT : FURTHER_WAIT}';
          lock table ${pg.escapeIdentifier(table)} in access exclusive mode`,
      );
    } catch (error) {
      const { code } = error as pg.DatabaseError;
      if (code === LOCK_NOT_AVAILABLE || code === DEADLOCK) return table;
      throw error;
    }
  }
  return undefined;
}

/**
 * Locks all of `tables` for the rest of the transaction. Running replicas lock the tables in various orders, so waiting
 * for them one by one would end in a deadlock. When a table is busy, this function releases all its locks, and asks for
 * the busy table first on the next try.
 */
export async function lockTables(connection: pg.Client, tables: string[]): Promise<void> {
  const { rows } = await connection.query<{ lock_timeout: string }>("show lock_timeout");
  await connection.query("savepoint unlocked");
  let order = tables;
  for (;;) {
    const busy = await tryLocks(connection, order);
    if (busy === undefined) break;
    await connection.query("rollback to savepoint unlocked");
    order = [busy, ...order.filter((table) => table !== busy)];
    await sleep(PAUSE_MS);
  }
  await connection.query("release savepoint unlocked");
  await connection.query("select set_config('lock_timeout', $1, true)", [rows[0]?.lock_timeout]);
}
