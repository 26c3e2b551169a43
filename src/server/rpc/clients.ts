import { isIP } from "node:net";
import proxyAddr from "proxy-addr";
import type { ClientIp } from "../../core/calls/call.js";
import type { Settings } from "../../platform/config/settings.js";
import { networkOf } from "../../platform/limits/rate-limit.js";

// Azure's gateways and IIS report the client's port too.
const WITH_PORT = /^(?:\[(.+)](?::\d+)?|((?:::ffff:)?[\d.]+\.\d+):\d+)$/i;

function plainAddress(address: string): string {
  return address
    .trim()
    .replace(WITH_PORT, "$1$2")
    .replace(/^::ffff:(?=\d+\.)/i, "");
}

/** Walks `x-forwarded-for` from the right for as long as the hop that reported it is a trusted proxy. */
export function clientIpResolver(trustedProxies: string[]): ClientIp {
  const trusted = proxyAddr.compile(trustedProxies);
  return (peerAddress, forwardedFor) => {
    let address = plainAddress(peerAddress);
    if (!forwardedFor) return address;
    for (const hop of forwardedFor.split(",").reverse().map(plainAddress)) {
      // A zone id can be any text, and no proxy reports one.
      if (!trusted(address, 0) || !isIP(hop) || hop.includes("%")) break;
      address = hop;
    }
    return address;
  };
}

interface Peer {
  readonly remoteAddress?: string | undefined;
}

/** Limits each client to its share of a resource that all clients use, such as connections or buffered bytes. */
export class ClientShares {
  private readonly held = new Map<string, number>();
  private readonly clients = new WeakMap<Peer, string>();
  private readonly isProxy: ReturnType<typeof proxyAddr.compile>;
  private readonly most: number;

  /** A share of `total` is never below `least`, which is what one call may need. */
  constructor(settings: Settings, total: number, least: number) {
    this.isProxy = proxyAddr.compile(settings.trustedProxies);
    this.most = Math.max(least, (total * settings.clientSharePercent) / 100);
  }

  /** The client that a connection counts against. It is empty for a trusted proxy, which has no limit of its own. */
  clientOf(peer: Peer | undefined): string {
    if (!peer) return "";
    let client = this.clients.get(peer);
    if (client === undefined) {
      const address = plainAddress(peer.remoteAddress ?? "");
      client = this.isProxy(address, 0) ? "" : networkOf(address);
      this.clients.set(peer, client);
    }
    return client;
  }

  /** Returns false, and takes nothing, past the share. */
  take(client: string, amount: number): boolean {
    if (!client) return true;
    const after = (this.held.get(client) ?? 0) + amount;
    if (after > this.most) return false;
    this.held.set(client, after);
    return true;
  }

  giveBack(client: string, amount: number): void {
    const after = (this.held.get(client) ?? 0) - amount;
    if (after > 0) this.held.set(client, after);
    else this.held.delete(client);
  }
}
