import { setTimeout as sleep } from "node:timers/promises";
import type { EntitySchema } from "@mikro-orm/core";
import { type Knex, MikroORM } from "@mikro-orm/postgresql";
import pg from "pg";
import sql, { raw, type Sql } from "sql-template-tag";
import { deadlineExceeded, overloaded } from "../failure.js";
import { databaseUnavailable, isConflict, translateDatabaseError } from "./errors.js";
import { connectionOptions, discard, type PoolUse, type Sockets, stopOnClose } from "./pool.js";
import { Reads } from "./reads.js";
import { TimeLimit } from "./time-limit.js";
import { type Origin, type Topic, Transaction } from "./transaction.js";

const MAX_ATTEMPTS = 5;
// A transaction keeps its place in the pool's queue after its caller has gone, so that queue needs its own bound.
const MAX_WAITING = 10_000;
// PostgreSQL's timeouts are this much longer than ours, so that they fire only if this replica hangs.
const BACKSTOP_MS = 1000;
const STOP_ON_CLOSE = raw(stopOnClose("transaction"));
// Gives the refusal time to reach the caller before its own deadline fires.
export const DEADLINE_MARGIN_MS = 50;

export interface OrmOptions {
  url: string;
  entities: EntitySchema[];
  poolSize: number;
  /** A timeout of 0 lets a statement run for ever. */
  timeoutMs: number;
  sockets?: Sockets;
}

export async function openOrm({ url, entities, poolSize, timeoutMs, sockets }: OrmOptions): Promise<MikroORM> {
  const orm = await MikroORM.init({
    entities,
    // pg reads the whole URL, TLS parameters included. The ORM insists on a database name too, and its migrator would
    // reconnect to create that database if it were missing. template1 is on every server, and is never connected to.
    dbName: "template1",
    driverOptions: {
      connection: { ...connectionOptions(url, timeoutMs, sockets), types: pg.types },
      // knex would print failed statements, values and all.
      log: { warn: () => {}, error: () => {} },
    },
    pool: { min: 0, max: poolSize, acquireTimeoutMillis: timeoutMs || 60_000 },
    connect: true,
    ensureDatabase: false,
    // A new entity has its id and times at once, for the events that name it.
    processOnCreateHooksEarly: true,
    logger: () => {},
  });
  if (timeoutMs > 0) {
    // A frozen server enforces no timeout of its own, and BEGIN or COMMIT would hold a connection for ever.
    const { pool } = orm.em.getKnex().client as Knex.Client;
    const timers = new WeakMap<pg.Client, NodeJS.Timeout>();
    pool?.on("acquireSuccess", (_event: number, connection: pg.Client) => {
      timers.set(connection, setTimeout(discard, timeoutMs + BACKSTOP_MS, connection).unref());
    });
    pool?.on("release", (connection: pg.Client) => clearTimeout(timers.get(connection)));
  }
  return orm;
}

export class Database {
  private readonly reads: Reads;

  constructor(
    private readonly orm: MikroORM,
    readPool: pg.Pool,
    private readonly timeoutMs: number,
    private readonly wake: (topic: Topic) => void,
  ) {
    this.reads = new Reads(readPool, timeoutMs + BACKSTOP_MS);
  }

  /**
   * Runs `work` in one transaction, which ends by the caller's deadline at the latest.
   * Lock rows in this order: the installation, workspaces by id, accounts by id, everything else.
   */
  transaction<Result>(origin: Origin, work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    return this.inTime(origin, this.use().waiting, (limit) => this.retryConflicts(origin, limit, work));
  }

  /**
   * Runs one statement that only reads, within a transaction's limits at a fraction of its cost. Its plan is kept and
   * may use only indexes, so it is for look-ups and pages, and not for searches.
   */
  read<Row>(origin: Origin, statement: Sql): Promise<Row[]> {
    return this.inTime(origin, this.reads.pool.waitingCount, (limit) => {
      // A caller with an id was authenticated a moment ago, which shows that the database is up.
      limit.answered = "id" in origin.actor;
      return this.reads.run<Row>(statement, limit);
    });
  }

  /** The first row of a `read`, as JSON has it. */
  async readRow<Row>(origin: Origin, query: Sql): Promise<Row | undefined> {
    const [first] = await this.read<{ row: Row }>(origin, sql`select to_json(q) as row from (${query}) q limit 1`);
    return first?.row;
  }

  private async inTime<Result>(
    origin: Origin,
    waiting: number,
    work: (limit: TimeLimit) => Promise<Result>,
  ): Promise<Result> {
    const leftMs = origin.deadline - Date.now();
    // A short deadline gives up only a fifth, or no work could fit in it.
    const callerMs = leftMs - Math.min(DEADLINE_MARGIN_MS, leftMs / 5);
    if (callerMs < 1) throw deadlineExceeded();
    if (waiting >= MAX_WAITING) throw overloaded("transactions");
    const limit = new TimeLimit(callerMs, this.timeoutMs);
    try {
      return await Promise.race([work(limit), limit.passed]);
    } catch (error) {
      throw translateDatabaseError(error);
    } finally {
      limit.cancel();
    }
  }

  private async retryConflicts<Result>(
    origin: Origin,
    limit: TimeLimit,
    work: (tx: Transaction) => Promise<Result>,
  ): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      try {
        // `em.transactional` would fork twice, and add a second async context for Node 20 to copy to every promise.
        const { result, wakes } = await this.orm.em.getConnection().transactional(async (context) => {
          // knex hands over a transaction whose BEGIN has failed. This throws the reason.
          if (context.isCompleted()) await context.executionPromise;
          const em = this.orm.em.fork();
          em.setTransactionContext(context);
          const tx = new Transaction(em, origin);
          const connection: pg.Client = await context.client.acquireConnection();
          await begin(tx, connection, limit.requireTimeLeft());
          limit.answered = true;
          return await limit.during(connection, async () => {
            const result = await work(tx);
            await em.flush();
            return { result, wakes: tx.wakes };
          });
        });
        for (const topic of wakes) this.wake(topic);
        return result;
      } catch (error) {
        if (!isConflict(error) || attempt === MAX_ATTEMPTS) throw error;
        await sleep(Math.random() * 20 * attempt);
      }
    }
  }

  use(): PoolUse {
    const { pool } = this.orm.em.getKnex().client as Knex.Client;
    return { busy: pool?.numUsed() ?? 0, idle: pool?.numFree() ?? 0, waiting: pool?.numPendingAcquires() ?? 0 };
  }

  close(): Promise<void> {
    return this.orm.close(true);
  }
}

async function begin(tx: Transaction, connection: pg.Client, leftMs: number): Promise<void> {
  const limit = String(leftMs + BACKSTOP_MS);
  const [server] = await tx.query<{ standby: boolean }>(sql`select pg_is_in_recovery() as standby, ${STOP_ON_CLOSE},
    set_config('statement_timeout', ${limit}, true), set_config('idle_in_transaction_session_timeout', ${limit}, true)`);
  if (!server?.standby) return;
  // What a standby reads may be stale. The next connection may find the primary.
  discard(connection);
  throw databaseUnavailable();
}
