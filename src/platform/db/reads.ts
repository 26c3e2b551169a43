import { hash } from "node:crypto";
import pg from "pg";
import type { Sql } from "sql-template-tag";
import { databaseUnavailable } from "./errors.js";
import { isDirect, stopOnClose } from "./pool.js";
import type { TimeLimit } from "./time-limit.js";

// A plan is made once, for every workspace and page alike, and perhaps while the tables are still small.
// So the planner is left only look-ups and walks in indexes, whose cost follows the size of the answer.
// Ruling out the rest inflates its estimates, which would set off the JIT compiler.
const RULED_OUT = ["seqscan", "bitmapscan", "sort", "hashjoin", "mergejoin", "memoize"];
const PLANNER = {
  ...Object.fromEntries(RULED_OUT.map((method) => [`enable_${method}`, "off"])),
  jit: "off",
  max_parallel_workers_per_gather: 0,
  plan_cache_mode: "force_generic_plan",
};
/** Statements past this many are planned on every call. */
const MAX_PREPARED = 500;

interface Prepared {
  name: string;
  /** A row of nulls. PostgreSQL refuses to run a prepared statement whose columns have changed. */
  blank?: object;
}

/**
 * Runs single statements that only read, on a pool of their own.
 *
 * A connection straight to PostgreSQL is set up once, and keeps its plans, so a read is one round trip.
 * A pooler may lend another server connection each time, so there each read brings its settings in a transaction.
 */
export class Reads {
  /** For each direct connection, its prepared statements by their text. */
  private readonly prepared = new WeakMap<pg.Client, Map<string, Prepared>>();
  private readonly setUp: { session: string; transaction: string } | undefined;

  /** With no timeout, nothing is set up: each statement must bring its planner settings, and refuse a standby. */
  constructor(
    readonly pool: pg.Pool,
    statementTimeoutMs?: number,
  ) {
    if (statementTimeoutMs === undefined) return;
    const settings = Object.entries({ ...PLANNER, timezone: "UTC", statement_timeout: statementTimeoutMs });
    const statement = (local: boolean): string =>
      `select pg_is_in_recovery() as standby, ${settings.map(([name, value]) => `set_config('${name}', '${value}', ${local})`)}`;
    this.setUp = { session: statement(false), transaction: `${statement(true)}, ${stopOnClose("transaction")}` };
  }

  async run<Row>(statement: Sql, limit?: TimeLimit): Promise<Row[]> {
    for (let attempt = 0; ; attempt++) {
      const client = await this.pool.connect();
      let unsettled = false;
      const read = async (): Promise<Row[]> => {
        unsettled = true;
        const rows = (await this.runOn(client, statement)) as Row[];
        unsettled = limit?.isUp ?? false;
        return rows;
      };
      try {
        return await (limit ? limit.during(client, read) : read());
      } catch (error) {
        // Each of the pool's connections may hold the stale plan, but a new one cannot.
        if (!isStalePlan(error) || attempt === this.pool.options.max) throw error;
      } finally {
        // A failure may leave a transaction open, a query running or a stale plan, so its connection is closed.
        client.release(unsettled);
      }
    }
  }

  private async runOn(client: pg.Client, { text, values }: Sql): Promise<object[]> {
    if (isDirect(client)) {
      const statements = this.prepared.get(client) ?? (await this.setUpSession(client));
      // A statement is named by the digest of its text. So even if a pooler were mistaken for a direct connection, a
      // name would never stand for another statement.
      if (!statements.has(text) && statements.size < MAX_PREPARED) {
        statements.set(text, { name: hash("sha256", text, "base64url") });
      }
      const prepared = statements.get(text) ?? { name: "" };
      return toObjects(await client.query({ name: prepared.name, text, values, rowMode: "array" }), prepared);
    }
    if (!this.setUp) {
      // This stays one round trip. PostgreSQL tests the condition first, which bounds the statement's waits for locks.
      const bounded = `(select set_config('lock_timeout', '${this.pool.options.query_timeout ?? 0}', true)) is not null`;
      return (await client.query(`select * from (${text}) statement where ${bounded}`, values)).rows;
    }
    await client.query("begin read only");
    await setUp(client, this.setUp.transaction);
    const { rows } = await client.query(text, values);
    await client.query("commit");
    return rows;
  }

  private async setUpSession(client: pg.Client): Promise<Map<string, Prepared>> {
    // A primary becomes a standby only by a restart, which ends the connection.
    if (this.setUp) await setUp(client, this.setUp.session);
    const statements = new Map<string, Prepared>();
    this.prepared.set(client, statements);
    return statements;
  }
}

/**
 * Turns array rows into objects. This is cheaper than the driver's own conversion, since the rows of every run share
 * one shape and nulls need not be written.
 */
function toObjects({ rows, fields }: pg.QueryArrayResult, prepared: Prepared): object[] {
  prepared.blank ??= Object.fromEntries(fields.map(({ name }) => [name, null]));
  return rows.map((values) => {
    const row: Record<string, unknown> = { ...prepared.blank };
    let place = 0;
    for (const { name } of fields) {
      const value = values[place++];
      if (value !== null) row[name] = value;
    }
    return row;
  });
}

/** Recognises the error "cached plan must not change result type", which can follow another replica's migration. */
function isStalePlan(error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.code === "0A000" && error.routine?.includes("Cached") === true;
}

async function setUp(client: pg.Client, statement: string): Promise<void> {
  const { rows } = await client.query(statement);
  // What a standby reads may be stale. The next connection may find the primary.
  if (rows[0].standby) throw databaseUnavailable();
}
