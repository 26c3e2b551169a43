import { randomUUID } from "node:crypto";
import { Socket } from "node:net";
import pg from "pg";
import type { Logger } from "pino";

const APPLICATION_NAME = "tenantry";
const DEFAULT_CONNECT_TIMEOUT_MS = 15_000;

export interface PoolOptions {
  url: string;
  size: number;
  timeoutMs: number;
  sockets: Sockets;
  log: Logger;
}

export interface PoolUse {
  busy: number;
  idle: number;
  waiting: number;
}

/** The sockets to the database, kept so that a shutdown can destroy them. A frozen server never answers a pool's goodbye. */
export class Sockets {
  private readonly all = new Set<Socket>();
  private cutOff = false;

  open(): Socket {
    const socket = new Socket();
    this.all.add(socket);
    socket.once("close", () => this.all.delete(socket));
    if (this.cutOff) setImmediate(() => socket.destroy());
    return socket;
  }

  /** Closes every socket, now and from now on. */
  cut(): void {
    this.cutOff = true;
    for (const socket of this.all) socket.destroy();
  }
}

export function connectionOptions(url: string, timeoutMs: number, sockets?: Sockets): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: APPLICATION_NAME,
    connectionTimeoutMillis: timeoutMs || DEFAULT_CONNECT_TIMEOUT_MS,
    keepAlive: true,
    stream: sockets && (() => sockets.open()),
  };
}

export function parametersOf(url: string): URLSearchParams {
  return new URLSearchParams(/\?(.*)/.exec(url)?.[1]);
}

/** The last value of a parameter counts. It is added as text, since the URL class refuses an empty host. */
export function withParameter(url: string, name: string, value: string): string {
  const encoded = value.replace(/[%&+#]/g, encodeURIComponent).replaceAll(" ", "+");
  return `${url.replace(/#.*/, "")}${url.includes("?") ? "&" : "?"}${name}=${encoded}`;
}

/**
 * SQL that makes the server stop a query soon after its connection closes, so that closing is all it takes to cancel.
 * A server on Windows cannot do that, and goes on until the statement's timeout.
 */
export function stopOnClose(scope: "session" | "transaction"): string {
  const milliseconds = "case when version() ~* 'linux|darwin|bsd' then '100' else '0' end";
  return `set_config('client_connection_check_interval', ${milliseconds}, ${scope === "transaction"})`;
}

/** Closes a connection that is in use, which stops its query. A pool never again lends one that has reported an error. */
export function discard(connection: pg.Client): void {
  connection.emit("error", new Error("Connection terminated"));
  void connection.end();
}

const direct = new WeakSet<pg.ClientBase>();

/** Whether a connection of `openPool` leads straight to PostgreSQL, and not through a pooler such as PgBouncer. */
export function isDirect(client: pg.ClientBase): boolean {
  return direct.has(client);
}

/** Connections apart from the ORM's, for work that commands must not starve. */
export function openPool({ url, size, timeoutMs, sockets, log }: PoolOptions): pg.Pool {
  // A pooler logs in to the server by itself, and passes a client's name on later with SET. So only on a direct
  // connection did the server get this name at login. The usual name is then put back.
  const loginName = `tenantry ${randomUUID()}`;
  const usualName = parametersOf(url).getAll("application_name").at(-1) || APPLICATION_NAME;
  const pool = new pg.Pool({
    ...connectionOptions(withParameter(url, "application_name", loginName), timeoutMs, sockets),
    max: size,
    idleTimeoutMillis: 60_000,
    // A frozen server enforces no timeout of its own.
    query_timeout: timeoutMs,
    async onConnect(client: pg.ClientBase): Promise<void> {
      // The pool stops listening while a client is lent out, and an unheard error would end the process.
      client.on("error", () => {});
      const { rows } = await client.query(
        `select reset_val = $1 as direct, set_config(name, $2, false), ${stopOnClose("session")}
          from pg_settings where name = 'application_name'`,
        [loginName, usualName],
      );
      if (rows[0].direct) direct.add(client);
    },
  });
  return pool.on("error", (error) => log.warn({ err: error }, "an idle database connection was lost"));
}

export function useOf({ totalCount, idleCount, waitingCount }: pg.Pool): PoolUse {
  return { busy: totalCount - idleCount, idle: idleCount, waiting: waitingCount };
}
