interface Node {
  host: string;
  port: number;
}

export interface RedisAddress {
  topology: "single" | "sentinel" | "cluster";
  tls: boolean;
  /** The name to ask for and to verify in every TLS handshake, in place of each host's own. */
  servername: string | undefined;
  /** The URL's host, then each `node=` of its query. */
  nodes: Node[];
  username: string | undefined;
  password: string | undefined;
  /** The name under which the sentinels know the master. */
  master: string;
  sentinelPassword: string | undefined;
  /** Redis is considered frozen after this long without an answer. */
  timeoutMs: number;
}

const TIMEOUT_MS = { usual: 500, least: 50, most: 60_000 };
const SCHEME = /^redis(s?)(?:\+(sentinel|cluster))?:$/;

/** Connecting gets more time than a command, since a handshake takes several round trips. */
export function connectTimeoutOf({ timeoutMs }: RedisAddress): number {
  return 4 * timeoutMs;
}

/**
 * Parses `redis[s]://`, `redis[s]+sentinel://host/master` or `redis[s]+cluster://host`. Returns undefined for anything
 * else.
 */
export function parseRedisUrl(text: string): RedisAddress | undefined {
  try {
    const url = new URL(text);
    const [scheme, secure, kind] = SCHEME.exec(url.protocol) ?? [];
    const topology = kind === "sentinel" || kind === "cluster" ? kind : "single";
    const nodes = [url, ...url.searchParams.getAll("node").map((node) => new URL(`redis://${node}`))].map(
      ({ hostname, port }) => ({
        host: hostname.replace(/^\[(.*)]$/, "$1"),
        port: Number(port || (topology === "sentinel" ? 26379 : 6379)),
      }),
    );
    const master = decodeURIComponent(url.pathname.slice(1));
    if (!scheme || nodes.some(({ host }) => !host) || (topology === "sentinel" && !master)) return undefined;
    const timeoutMs = Number(url.searchParams.get("timeout_ms") ?? TIMEOUT_MS.usual);
    if (!Number.isInteger(timeoutMs) || timeoutMs < TIMEOUT_MS.least || timeoutMs > TIMEOUT_MS.most) return undefined;
    return {
      topology,
      tls: secure === "s",
      servername: url.searchParams.get("servername") || undefined,
      nodes,
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || undefined,
      master,
      sentinelPassword: url.searchParams.get("sentinel_password") ?? undefined,
      timeoutMs,
    };
  } catch {
    return undefined;
  }
}
