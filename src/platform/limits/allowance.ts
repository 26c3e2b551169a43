import type { RateLimiterAbstract, RateLimiterRes } from "rate-limiter-flexible";
import { rethrowDatabaseError } from "../db/errors.js";
import { failure } from "../failure.js";
import { counter, inWords, KeyedMutex, type Stores } from "./counters.js";

const MINUTE_MS = 60_000;

interface Group {
  size: number;
  counted: Promise<RateLimiterRes>;
}

/** Counts each workspace's requests against a limit of its own, in minutes that begin with their first request. */
export class Allowance {
  private readonly counter: RateLimiterAbstract;
  private readonly mutex = new KeyedMutex();
  private readonly gathering = new Map<string, Group>();

  constructor(stores: Stores) {
    this.counter = counter(stores, "allowance", { count: 1, windowMs: MINUTE_MS });
  }

  /** Returns how many requests are left in this minute, or throws ALLOWANCE_SPENT. */
  async spend(tenantId: string, perMinute: number): Promise<number> {
    // A new limit has a new count, so the requests that the old one refused are not held against it.
    const key = `${tenantId}:${perMinute}`;
    const group = this.gathering.get(key) ?? this.gather(key);
    const place = ++group.size;
    const { consumedPoints, msBeforeNext } = await group.counted;
    const left = perMinute - (consumedPoints - group.size + place);
    if (left >= 0) return left;
    const message = `The workspace has spent its ${perMinute} requests a minute. Try again in ${inWords(msBeforeNext)}.`;
    throw failure("ALLOWANCE_SPENT", message, { retryAfterMs: msBeforeNext });
  }

  /**
   * Starts a group of requests that are counted in one write. Requests that arrive during a write share the next write,
   * so a busy workspace holds one database connection and not the whole pool.
   */
  private gather(key: string): Group {
    const count = (): Promise<RateLimiterRes> => {
      this.gathering.delete(key);
      return this.counter.penalty(key, group.size).catch(rethrowDatabaseError);
    };
    const group: Group = { size: 0, counted: this.mutex.run(key, count) };
    this.gathering.set(key, group);
    return group;
  }
}
