import { setTimeout as sleep } from "node:timers/promises";
import type { EntitySchema } from "@mikro-orm/core";
import { Migrator } from "@mikro-orm/migrations";
import { MikroORM } from "@mikro-orm/postgresql";
import pg from "pg";
import sql from "sql-template-tag";
import { databaseUnavailable, isConflict, translateDatabaseError } from "./errors.js";
import { MIGRATIONS } from "./migrate.js";
import { connectionOptions } from "./pool.js";
import { type Origin, type Topic, Transaction } from "./transaction.js";

const MAX_ATTEMPTS = 5;
// Gives the refusal time to reach the caller before its own deadline fires.
export const DEADLINE_MARGIN_MS = 50;

export interface OrmOptions {
  url: string;
  entities: EntitySchema[];
  poolSize: number;
  /** 0 waits for ever. */
  timeoutMs: number;
}

export function openOrm({ url, entities, poolSize, timeoutMs }: OrmOptions): Promise<MikroORM> {
  return MikroORM.init({
    entities,
    // pg reads the whole URL, TLS parameters included. The ORM only insists on having a name.
    dbName: "tenantry",
    driverOptions: {
      connection: { ...connectionOptions(url, timeoutMs), types: pg.types },
      // knex would print failed statements, values and all.
      log: { warn: () => {}, error: () => {} },
    },
    pool: { min: 0, max: poolSize, acquireTimeoutMillis: timeoutMs || 60_000 },
    connect: true,
    ensureDatabase: false,
    // A new entity has its id and times at once, for the events that name it.
    processOnCreateHooksEarly: true,
    logger: () => {},
    extensions: [Migrator],
    migrations: { migrationsList: MIGRATIONS, tableName: "migrations", snapshot: false, silent: true },
  });
}

export class Database {
  constructor(
    private readonly orm: MikroORM,
    private readonly timeoutMs: number,
    private readonly wake: (topic: Topic) => void,
  ) {}

  /**
   * Runs `work` in one transaction, which ends by the caller's deadline at the latest.
   * Lock rows in this order: the installation, workspaces by id, accounts by id, everything else.
   */
  async transaction<Result>(origin: Origin, work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    const allowedMs = Math.min(this.timeoutMs, origin.deadline - Date.now() - DEADLINE_MARGIN_MS);
    const end = performance.now() + allowedMs;
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(databaseUnavailable()), Math.max(allowedMs, 1));
    });
    try {
      return await Promise.race([this.retryConflicts(origin, end, work), timeout]);
    } catch (error) {
      throw translateDatabaseError(error);
    } finally {
      clearTimeout(timer);
    }
  }

  private async retryConflicts<Result>(
    origin: Origin,
    end: number,
    work: (tx: Transaction) => Promise<Result>,
  ): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      try {
        const { result, wakes } = await this.orm.em.fork().transactional(async (em) => {
          const tx = new Transaction(em, origin);
          const left = String(millisecondsUntil(end));
          // The second setting frees the locks of a replica that hangs in mid-transaction.
          await tx.query(sql`select set_config('statement_timeout', ${left}, true),
            set_config('idle_in_transaction_session_timeout', ${left}, true)`);
          const result = await work(tx);
          await em.flush();
          // The caller may have been told of a failure already, and then nothing may commit.
          millisecondsUntil(end);
          return { result, wakes: tx.wakes };
        });
        for (const topic of wakes) this.wake(topic);
        return result;
      } catch (error) {
        if (!isConflict(error) || attempt === MAX_ATTEMPTS) throw error;
        await sleep(Math.random() * 20 * attempt);
      }
    }
  }

  close(): Promise<void> {
    return this.orm.close(true);
  }
}

function millisecondsUntil(end: number): number {
  const left = Math.floor(end - performance.now());
  if (left < 1) throw databaseUnavailable();
  return left;
}
