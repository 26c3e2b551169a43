/** About 24.8 days. Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const UNIT_MS: Record<string, number> = { "": 1, n: 1e-6, u: 1e-3, m: 1, S: 1000, M: 60_000, H: 3_600_000 };

/**
 * Whether a `grpc-timeout` or `connect-timeout-ms` header is too long for a timer. Both libraries would end such a
 * call early, so it is served as a call with no deadline.
 */
export function exceedsTimers(header: string): boolean {
  const [, amount = "0", unit = ""] = /^(\d+)([mSMH]?)$/.exec(header) ?? [];
  return Number(amount) * (UNIT_MS[unit] ?? 0) > LONGEST_TIMER_MS;
}

/** NaN for a header that is no timeout, and Infinity for one that is too long for a timer. */
export function grpcTimeoutMs(header: string): number {
  const [, amount, unit = ""] = /^(\d+)\s*([numSMH])$/.exec(header) ?? [];
  const timeoutMs = Math.floor(Number(amount) * (UNIT_MS[unit] ?? 0));
  return timeoutMs > LONGEST_TIMER_MS ? Number.POSITIVE_INFINITY : timeoutMs;
}
