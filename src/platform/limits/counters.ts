import type pg from "pg";
import { type RateLimiterAbstract, RateLimiterPostgres, RateLimiterRedis } from "rate-limiter-flexible";
import type { Rate } from "../config/kinds.js";
import type { RedisClient } from "../redis/clients.js";

export interface Stores {
  pool: pg.Pool;
  /** The counters send only single-key commands, which a cluster takes like one node. */
  redis: RedisClient | undefined;
}

function optionsOf(name: string, { count, windowMs }: Rate): { keyPrefix: string; points: number; duration: number } {
  return { keyPrefix: `tenantry:${name}`, points: count, duration: Math.ceil(windowMs / 1000) };
}

export function postgresCounter(pool: pg.Pool, name: string, rate: Rate): RateLimiterAbstract {
  return new RateLimiterPostgres({
    ...optionsOf(name, rate),
    // The library names its statements, which a pooler in transaction mode cannot keep.
    storeClient: { query: ({ text, values }: pg.QueryConfig) => pool.query(text, values) },
    storeType: "pool",
    tableName: "rate_limits",
    tableCreated: true,
    clearExpiredByTimeout: false,
  });
}

/** Counts in Redis if there is one, and in PostgreSQL whenever Redis does not answer. */
export function counter(stores: Stores, name: string, rate: Rate): RateLimiterAbstract {
  const postgres = postgresCounter(stores.pool, name, rate);
  if (!stores.redis) return postgres;
  return new RateLimiterRedis({
    ...optionsOf(name, rate),
    storeClient: stores.redis,
    rejectIfRedisNotReady: true,
    insuranceLimiter: postgres,
  });
}

export function inWords(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds > 2 * 86_400) return `${Math.ceil(seconds / 86_400)} days`;
  return seconds > 120 ? `${Math.ceil(seconds / 60)} minutes` : `${seconds} s`;
}

/** A mutex for each key, within this process: pieces of work with the same key run one after the other. */
export class KeyedMutex {
  private readonly last = new Map<string, Promise<unknown>>();

  run<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const result = (this.last.get(key) ?? Promise.resolve()).then(work);
    const turn = result
      .catch(() => {})
      .then(() => {
        if (this.last.get(key) === turn) this.last.delete(key);
      });
    this.last.set(key, turn);
    return result;
  }
}
