import pg from "pg";
import type { Logger } from "pino";

export interface PoolOptions {
  url: string;
  size: number;
  timeoutMs: number;
  log: Logger;
}

/** Client-side timeouts, because a frozen server enforces none. */
export function connectionOptions(url: string, timeoutMs: number): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: "tenantry",
    connectionTimeoutMillis: timeoutMs,
    query_timeout: timeoutMs,
    keepAlive: true,
  };
}

/** Connections apart from the ORM's, for work that commands must not starve. */
export function openPool({ url, size, timeoutMs, log }: PoolOptions): pg.Pool {
  const pool = new pg.Pool({ ...connectionOptions(url, timeoutMs), max: size, idleTimeoutMillis: 60_000 });
  pool.on("error", (error) => log.warn({ err: error }, "an idle database connection was lost"));
  return pool;
}
