import { BlockList, isIPv4, isIPv6, SocketAddress } from "node:net";
import proxyAddr from "proxy-addr";

/** IANA's special-purpose IPv4 ranges, multicast, and the one public address at which Azure's hosts serve their guests. */
const SPECIAL_IPV4 = [
  "0.0.0.0/8",
  "10.0.0.0/8",
  "100.64.0.0/10",
  "127.0.0.0/8",
  "168.63.129.16/32",
  "169.254.0.0/16",
  "172.16.0.0/12",
  "192.0.0.0/24",
  "192.0.2.0/24",
  "192.88.99.0/24",
  "192.168.0.0/16",
  "198.18.0.0/15",
  "198.51.100.0/24",
  "203.0.113.0/24",
  "224.0.0.0/3",
];

const specialIpv4 = blockList(SPECIAL_IPV4, "ipv4");
// A NAT64 gateway passes its prefix on to the IPv4 address in the last 32 bits.
const publicIpv6 = blockList(["2000::/3", "64:ff9b::/96"], "ipv6");
const specialIpv6 = blockList(
  ["2001::/23", "2001:db8::/32", "2002::/16", "3fff::/20", ...SPECIAL_IPV4.map(behindNat64)],
  "ipv6",
);

function blockList(ranges: string[], family: "ipv4" | "ipv6"): BlockList {
  const list = new BlockList();
  for (const range of ranges) {
    const [network = "", prefix] = range.split("/");
    list.addSubnet(network, Number(prefix), family);
  }
  return list;
}

function behindNat64(range: string): string {
  const [network, prefix] = range.split("/");
  return `64:ff9b::${network}/${96 + Number(prefix)}`;
}

/**
 * Returns a function that says whether Tenantry may connect to an IP address that a user supplied. The address must be
 * on the public internet or in one of `allowedNetworks`. Anything that is not an IP address is refused.
 */
export function addressRule(allowedNetworks: string[]): (address: string) => boolean {
  const isListed = proxyAddr.compile(allowedNetworks);
  return function isAllowed(address: string): boolean {
    if (isIPv4(address)) return !specialIpv4.check(address, "ipv4") || isListed(address, 0);
    if (!isIPv6(address)) return false;
    const canonical = new SocketAddress({ address, family: "ipv6" }).address;
    const mapped = /^::ffff:([\d.]+)$/.exec(canonical)?.[1];
    if (mapped) return isAllowed(mapped);
    return (publicIpv6.check(canonical, "ipv6") && !specialIpv6.check(canonical, "ipv6")) || isListed(canonical, 0);
  };
}
