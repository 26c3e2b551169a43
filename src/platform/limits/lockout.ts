import type pg from "pg";
import type { RateLimiterAbstract } from "rate-limiter-flexible";
import type { Rate } from "../config/kinds.js";
import { rethrowDatabaseError } from "../db/errors.js";
import { failure } from "../failure.js";
import { hashToken } from "../secrets/random.js";
import { inWords, KeyedMutex, postgresCounter } from "./counters.js";

/** `locked` is the wrong guess that used up the last try. */
export type Guess = "right" | "wrong" | "locked";

/**
 * Allows a number of wrong guesses per subject, then refuses every guess for a while. It counts in PostgreSQL alone:
 * an emptied Redis, or a switch between two stores, would give extra tries.
 */
export class Lockout {
  private readonly tries: RateLimiterAbstract;
  private readonly locks: RateLimiterAbstract;
  private readonly mutex = new KeyedMutex();

  /** `what` completes "Too many …". */
  constructor(
    pool: pg.Pool,
    name: string,
    private readonly rate: Rate,
    private readonly what: string,
  ) {
    this.tries = postgresCounter(pool, name, rate);
    this.locks = postgresCounter(pool, `${name}-lock`, rate);
  }

  /** Runs `isRight` if the subject has a try left, and throws LOCKED_OUT if not. */
  guess(subject: string, isRight: () => Promise<boolean> | boolean): Promise<Guess> {
    const key = hashToken(subject);
    // A try is counted before it runs. The mutex keeps parallel right guesses from using up each other's tries.
    return this.mutex.run(key, () => this.guessUnderMutex(key, isRight)).catch(rethrowDatabaseError);
  }

  async lockedUntil(subject: string): Promise<Date | undefined> {
    const lock = await this.locks.get(hashToken(subject)).catch(rethrowDatabaseError);
    return lock ? new Date(Date.now() + lock.msBeforeNext) : undefined;
  }

  async lift(subject: string): Promise<void> {
    const key = hashToken(subject);
    await Promise.all([this.locks.delete(key), this.tries.delete(key)]).catch(rethrowDatabaseError);
  }

  private async guessUnderMutex(key: string, isRight: () => Promise<boolean> | boolean): Promise<Guess> {
    // The lock is read before the try is counted, so a guess that got a try is not refused for a lock that another
    // replica sets just after.
    const lock = await this.locks.get(key);
    if (lock) throw this.lockedOut(lock.msBeforeNext);
    const { consumedPoints, msBeforeNext } = await this.tries.penalty(key);
    if (consumedPoints > this.rate.count) throw this.lockedOut(msBeforeNext);
    let right: boolean;
    try {
      right = await isRight();
    } catch (error) {
      // Our own overload is not a wrong guess.
      await this.tries.reward(key);
      throw error;
    }
    if (right) {
      await this.tries.delete(key);
      return "right";
    }
    if (consumedPoints < this.rate.count) return "wrong";
    const seconds = Math.ceil(this.rate.windowMs / 1000);
    await this.locks.block(key, seconds);
    // The count stays full for as long as the lock, to stop a guess that looked for the lock just before it was set.
    await this.tries.block(key, seconds);
    return "locked";
  }

  private lockedOut(retryAfterMs: number): Error {
    return failure("LOCKED_OUT", `Too many ${this.what}. Try again in ${inWords(retryAfterMs)}.`, { retryAfterMs });
  }
}
