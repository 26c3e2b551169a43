import { isIP } from "node:net";
import type { ConnectionOptions } from "node:tls";
import { Cluster, Redis } from "ioredis";
import { connectTimeoutOf, type RedisAddress } from "./address.js";

export type RedisClient = Redis | Cluster;

const SILENT_NODE = "A node of the Redis cluster does not answer.";

function retryStrategy(attempt: number): number {
  return Math.min(attempt * 100, 2000);
}

/** A cluster stays "ready" while one of its nodes is silent, so it has to be told to refuse commands. */
export class PausableCluster extends Cluster {
  paused = false;

  /** Pings every master. They are found through the slots, since `nodes()` omits a node whose connection has closed. */
  async pingMasters(): Promise<void> {
    const nodes = new Map(this.nodes().map((node) => [`${node.options.host}:${node.options.port}`, node]));
    const masters = new Set<string>();
    for (const keys of this.slots) masters.add(keys?.[0] ?? "");
    try {
      await Promise.all(
        [...masters].map((master) => nodes.get(master)?.ping() ?? Promise.reject(new Error(SILENT_NODE))),
      );
    } catch (error) {
      // This brings the node back into the list, or finds the replica that has taken over.
      this.refreshSlotsCache();
      throw error;
    }
  }

  override sendCommand(...[command, ...rest]: Parameters<Cluster["sendCommand"]>): unknown {
    if (!this.paused || this.status !== "ready" || command.name === "subscribe") {
      return super.sendCommand(command, ...rest);
    }
    command.reject(new Error(SILENT_NODE));
    return command.promise;
  }
}

/** Node sends no server name (SNI) unless it is given one, and hosted Redis is often routed by it. */
function tlsFor({ tls, servername }: RedisAddress, host?: string): ConnectionOptions | undefined {
  return tls ? { servername: servername ?? (host && !isIP(host) ? host : undefined) } : undefined;
}

/**
 * Creates a client whose commands fail at once while Redis is unreachable, so that callers fall back instead of
 * waiting.
 */
export function createClient(url: string, address: RedisAddress): RedisClient {
  const { timeoutMs } = address;
  const timeouts = {
    commandTimeout: timeoutMs,
    // A silent connection is dropped, and commands are then refused until Redis answers a handshake again.
    socketTimeout: timeoutMs,
    connectTimeout: connectTimeoutOf(address),
    disconnectTimeout: 200,
    maxRetriesPerRequest: 0,
    // A failed command has already been counted in PostgreSQL, so resending it would count it twice.
    autoResendUnfulfilledCommands: false,
  };
  const standalone = { ...timeouts, enableOfflineQueue: false, retryStrategy };
  const { nodes, username, password } = address;
  if (address.topology === "single") return new Redis(url, { ...standalone, tls: tlsFor(address, nodes[0]?.host) });

  const tls = tlsFor(address);
  if (address.topology === "cluster") {
    return new PausableCluster(nodes, {
      enableOfflineQueue: false,
      clusterRetryStrategy: retryStrategy,
      retryDelayOnFailover: 0,
      retryDelayOnClusterDown: 0,
      slotsRefreshTimeout: timeoutMs,
      // Certificates name hosts, so names must reach the TLS layer unresolved.
      dnsLookup: (host, resolved) => resolved(null, host),
      redisOptions: { ...timeouts, username, password, tls },
    }).on("+node", ({ options }: Redis) => {
      options.tls = tlsFor(address, options.host);
    });
  }
  return new Redis({
    ...standalone,
    username,
    password,
    tls,
    sentinels: nodes,
    name: address.master,
    sentinelPassword: address.sentinelPassword,
    sentinelTLS: tls,
    enableTLSForSentinelMode: address.tls,
    sentinelCommandTimeout: timeoutMs,
    sentinelRetryStrategy: retryStrategy,
    failoverDetector: true,
  });
}
