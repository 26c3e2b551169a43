import { hash } from "node:crypto";
import pg from "pg";
import type { Sql } from "sql-template-tag";
import { databaseUnavailable } from "./errors.js";
import { PreparedQuery } from "./prepared-query.js";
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

/** The statements that a connection has prepared, by their text. Behind a pooler it can keep none. */
type Prepared = Map<string, PreparedQuery> | "pooled";

/**
 * Runs single statements that only read, on a pool of their own.
 *
 * A connection straight to PostgreSQL is set up once, and keeps its plans, so a read is one round trip.
 * A pooler may lend another server connection each time, so there each read brings its settings in a transaction.
 */
export class Reads {
  private readonly prepared = new WeakMap<pg.Client, Prepared>();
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
    this.setUp = { session: statement(false), transaction: statement(true) };
  }

  async run<Row>(statement: Sql, limit?: TimeLimit): Promise<Row[]> {
    for (let attempt = 0; ; attempt++) {
      const client = await this.pool.connect();
      let unsettled = false;
      const read = async (): Promise<Row[]> => {
        unsettled = true;
        const rows = await this.runOn<Row>(client, this.prepared.get(client) ?? (await this.meet(client)), statement);
        unsettled = limit?.isUp ?? false;
        return rows;
      };
      try {
        return await (limit ? limit.during(client, read) : read());
      } catch (error) {
        // Each of the pool's connections may hold the stale plan, but a new one cannot.
        if (!isStalePlan(error) || attempt === this.pool.options.max) throw error;
      } finally {
        // A failure may leave a transaction open, a cancel under way or a stale plan, so its connection is closed.
        client.release(unsettled);
      }
    }
  }

  private runOn<Row>(client: pg.Client, prepared: Prepared, { text, values }: Sql): Promise<Row[]> {
    if (prepared !== "pooled") return prepare(client, prepared, text).run(values);
    const query = new PreparedQuery(client, text);
    return this.setUp ? inTransaction(client, this.setUp.transaction, () => query.run(values)) : query.run(values);
  }

  /** A pooler makes up the process id that it greets its client with. */
  private async meet(client: pg.Client): Promise<Prepared> {
    const { rows } = await client.query("select pg_backend_pid() as pid");
    const direct = "processID" in client && client.processID === rows[0].pid;
    // A primary becomes a standby only by a restart, which ends the connection.
    if (direct && this.setUp) await setUp(client, this.setUp.session);
    const prepared = direct ? new Map() : "pooled";
    this.prepared.set(client, prepared);
    return prepared;
  }
}

/** "Cached plan must not change result type", after another replica's migration. */
function isStalePlan(error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.code === "0A000" && error.routine?.includes("Cached") === true;
}

function prepare(client: pg.Client, prepared: Map<string, PreparedQuery>, text: string): PreparedQuery {
  if (!prepared.has(text) && prepared.size < MAX_PREPARED) {
    // Were a pooler taken for the server, a name would still never stand for another statement.
    prepared.set(text, new PreparedQuery(client, text, hash("sha256", text, "base64url")));
  }
  return prepared.get(text) ?? new PreparedQuery(client, text);
}

async function inTransaction<Row>(client: pg.Client, settings: string, read: () => Promise<Row[]>): Promise<Row[]> {
  await client.query("begin read only");
  await setUp(client, settings);
  const rows = await read();
  await client.query("commit");
  return rows;
}

async function setUp(client: pg.Client, statement: string): Promise<void> {
  const { rows } = await client.query(statement);
  // What a standby reads may be stale. The next connection may find the primary.
  if (rows[0].standby) throw databaseUnavailable();
}
