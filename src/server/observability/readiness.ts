import type pg from "pg";
import type { Logger } from "pino";
import { type HttpRoute, sendText } from "../../platform/http/route.js";
import { Loop } from "../../platform/timers.js";

const PROBE_PAUSE_MS = 1000;

type State = "ready" | "the database is out of reach" | "the database is read-only" | "shutting down";

/** Whether this replica should get calls. Probes read the last finding, so they cost the database nothing. */
export class Readiness {
  /** The state is "ready" at first, since start-up has just written to the database. */
  state: State = "ready";
  private listener: ((ready: boolean) => void) | undefined;
  private readonly loop: Loop;

  constructor(
    pool: pg.Pool,
    private readonly log: Logger,
  ) {
    this.loop = new Loop("readiness", PROBE_PAUSE_MS, log, async () => {
      await probe(pool).then(
        (state) => this.turn(state),
        (error: unknown) => this.turn("the database is out of reach", error),
      );
      return false;
    });
  }

  /** Calls `listener` now, and at every change. */
  follow(listener: (ready: boolean) => void): void {
    this.listener = listener;
    listener(this.state === "ready");
  }

  /** Reports the replica as not ready from now on. */
  stop(): void {
    this.turn("shutting down");
    void this.loop.stop();
  }

  private turn(state: State, error?: unknown): void {
    if (state === this.state || this.state === "shutting down") return;
    this.state = state;
    this.log[state === "ready" || state === "shutting down" ? "info" : "warn"](
      { state, err: error },
      "readiness changed",
    );
    this.listener?.(state === "ready");
  }
}

async function probe(pool: pg.Pool): Promise<State> {
  const client = await pool.connect();
  let writable = false;
  try {
    const { rows } = await client.query<{ transaction_read_only: string }>("show transaction_read_only");
    writable = rows[0]?.transaction_read_only === "off";
    return writable ? "ready" : "the database is read-only";
  } finally {
    // After a failover, only a new connection finds the new primary.
    client.release(!writable);
  }
}

export function healthRoutes(readiness: Readiness): HttpRoute[] {
  return [
    { path: "/healthz", handle: (_request, response) => sendText(response, 200, "ok") },
    {
      path: "/readyz",
      handle: (_request, response) => sendText(response, readiness.state === "ready" ? 200 : 503, readiness.state),
    },
  ];
}
