import { isIPv6 } from "node:net";
import type { RateLimiterAbstract } from "rate-limiter-flexible";
import type { Rate } from "../config/kinds.js";
import { rethrowDatabaseError } from "../db/errors.js";
import { failure } from "../failure.js";
import { hashToken } from "../secrets/random.js";
import { counter, inWords, type Stores } from "./counters.js";

/** A rate limit. Uses are counted outside any transaction, so a rollback does not undo the count. */
export class RateLimit {
  private readonly counter: RateLimiterAbstract;

  /** `what` completes "Too many …". */
  constructor(
    stores: Stores,
    name: string,
    private readonly rate: Rate,
    private readonly what: string,
  ) {
    this.counter = counter(stores, name, rate);
  }

  async take(subject: string): Promise<void> {
    const key = hashToken(subject);
    const { consumedPoints, msBeforeNext } = await this.counter.penalty(key, 1).catch(rethrowDatabaseError);
    if (consumedPoints > this.rate.count) throw this.refusal(msBeforeNext);
  }

  /**
   * Runs work that learns only as it goes how much of the limit it needs. Up to `most` is set aside while the work
   * runs. The work calls `spend` with its total, and `spend` throws if that is more than was left. Whatever the work
   * does not spend is given back.
   */
  async reserve<Result>(
    subject: string,
    most: number,
    work: (spend: (total: number) => void) => Promise<Result>,
  ): Promise<Result> {
    const key = hashToken(subject);
    const { consumedPoints, msBeforeNext } = await this.counter.penalty(key, most).catch(rethrowDatabaseError);
    const windowEnd = Date.now() + msBeforeNext;
    const left = this.rate.count - (consumedPoints - most);
    let spent = 0;
    try {
      if (left <= 0) throw this.refusal(msBeforeNext);
      return await work((total) => {
        if (total > left) throw this.refusal(msBeforeNext);
        spent = total;
      });
    } finally {
      // Nothing is given back once the window has ended, since the next window never counted it. A refund that fails
      // only costs allowance, and must not hide the work's result.
      if (spent < most && Date.now() < windowEnd) await this.counter.reward(key, most - spent).catch(() => {});
    }
  }

  private refusal(retryAfterMs: number): Error {
    return failure("RATE_LIMITED", `Too many ${this.what}. Try again in ${inWords(retryAfterMs)}.`, { retryAfterMs });
  }
}

const IPV6_GROUPS = 8;
const NETWORK_GROUPS = 4;

/** What counts as one client: an IPv4 address, or an IPv6 /64. */
export function networkOf(ip: string): string {
  if (!isIPv6(ip)) return ip;
  // The URL parser gives an address its one spelling: lower-case hex groups, with at most one "::".
  const spelled = new URL(`http://[${ip.replace(/%.*/, "")}]`).hostname.slice(1, -1);
  const [head = [], tail = []] = spelled.split("::").map((part) => (part ? part.split(":") : []));
  const zeros = Array<string>(IPV6_GROUPS - head.length - tail.length).fill("0");
  return [...head, ...zeros, ...tail].slice(0, NETWORK_GROUPS).join(":");
}

/** Counts an IPv6 client by its /64, since it can send from any address in it. */
export class IpRateLimit extends RateLimit {
  override take(ip: string): Promise<void> {
    return super.take(networkOf(ip));
  }
}
