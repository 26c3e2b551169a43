import { isIP } from "node:net";
import proxyAddr from "proxy-addr";
import type { ClientIp } from "../../core/calls/call.js";

// Azure's gateways and IIS report the client's port too.
const WITH_PORT = /^(?:\[(.+)](?::\d+)?|((?:::ffff:)?[\d.]+\.\d+):\d+)$/i;

export function plainAddress(address: string): string {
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
