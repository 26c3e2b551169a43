import type pg from "pg";
import type { RateLimiterAbstract } from "rate-limiter-flexible";
import type { Rate } from "../config/kinds.js";
import { rethrowDatabaseError } from "../db/errors.js";
import { failure } from "../failure.js";
import { hashToken } from "../secrets/random.js";
import { inWords, KeyedMutex, postgresCounter } from "./counters.js";
import type { Guess } from "./lockout.js";

/**
 * Allows a number of wrong guesses per subject and window. Unlike a lockout's count, a right guess does not clear it, so
 * a guesser gains nothing from signing in to an account of their own, or from the owner's sign-ins.
 */
export class GuessBudget {
  private readonly counter: RateLimiterAbstract;
  private readonly mutex = new KeyedMutex();
  /** For each key, the guesses that this replica has counted and will uncount if they turn out not to be wrong. */
  private readonly underWay = new Map<string, Set<Promise<unknown>>>();

  /** `what` completes "Too many …". */
  constructor(
    pool: pg.Pool,
    name: string,
    private readonly rate: Rate,
    private readonly reason: "LOCKED_OUT" | "RATE_LIMITED",
    private readonly what: string,
  ) {
    this.counter = postgresCounter(pool, name, rate);
  }

  /** Counts the guess, makes it, and gives it back unless it was wrong. Past the budget it throws without making it. */
  async spend(subject: string, guess: () => Promise<Guess>): Promise<Guess> {
    const key = hashToken(subject);
    const { outcome } = await this.mutex
      .run(key, async () => {
        await this.count(key);
        // The promise is wrapped in an object, so that the mutex is released before the guess ends.
        return { outcome: this.track(key, this.settle(key, guess)) };
      })
      .catch(rethrowDatabaseError);
    return await outcome.catch(rethrowDatabaseError);
  }

  async lift(subject: string): Promise<void> {
    await this.counter.delete(hashToken(subject)).catch(rethrowDatabaseError);
  }

  private async count(key: string): Promise<void> {
    for (;;) {
      const undecided = [...(this.underWay.get(key) ?? [])];
      const { consumedPoints, msBeforeNext } = await this.counter.penalty(key);
      if (consumedPoints <= this.rate.count) return;
      await this.counter.reward(key);
      if (undecided.length === 0) {
        const message = `Too many ${this.what}. Try again in ${inWords(msBeforeNext)}.`;
        throw failure(this.reason, message, { retryAfterMs: msBeforeNext });
      }
      // Guesses under way are given back if they are right, so this waits for one of them to end and then tries again.
      await Promise.race(undecided);
    }
  }

  private async settle(key: string, guess: () => Promise<Guess>): Promise<Guess> {
    let outcome: Guess | undefined;
    try {
      outcome = await guess();
      return outcome;
    } finally {
      if (outcome === undefined || outcome === "right") await this.counter.reward(key);
    }
  }

  private track(key: string, outcome: Promise<Guess>): Promise<Guess> {
    const all = this.underWay.get(key) ?? new Set();
    const ended: Promise<unknown> = outcome
      .catch(() => {})
      .then(() => all.delete(ended) && all.size === 0 && this.underWay.delete(key));
    this.underWay.set(key, all.add(ended));
    return outcome;
  }
}
