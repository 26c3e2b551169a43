import { lookup, Resolver } from "node:dns/promises";

const NO_RECORD: unknown[] = ["ENOTFOUND", "ENODATA"];

/** Looks up host names that users supplied. It asks `servers`, or the system's resolver if that list is empty. */
export class Dns {
  private readonly resolver = new Resolver({ timeout: 2000, tries: 2 });
  private readonly underWay = new Map<string, Promise<string[]>>();

  constructor(private readonly servers: string[]) {
    if (servers.length > 0) this.resolver.setServers(servers);
  }

  /** Returns a host's IP addresses, or an empty list if it has none. Rejects if no server answers. */
  addresses(host: string): Promise<string[]> {
    // A system look-up occupies one of Node's few threads. Callers share a look-up, so that a slow name occupies only
    // one.
    const shared = this.underWay.get(host) ?? this.lookUp(host).finally(() => this.underWay.delete(host));
    this.underWay.set(host, shared);
    return shared;
  }

  /** Returns a name's TXT records, each with its parts joined, or an empty list. Rejects if no server answers. */
  async txt(name: string): Promise<string[]> {
    return (await this.resolver.resolveTxt(name).catch(noneIfMissing)).map((parts) => parts.join(""));
  }

  close(): void {
    this.resolver.cancel();
  }

  private async lookUp(host: string): Promise<string[]> {
    if (this.servers.length === 0) {
      return (await lookup(host, { all: true }).catch(noneIfMissing)).map(({ address }) => address);
    }
    const queries = [this.resolver.resolve4(host), this.resolver.resolve6(host)];
    const answers = await Promise.allSettled(queries.map((query) => query.catch(noneIfMissing)));
    const addresses = answers.flatMap((answer) => (answer.status === "fulfilled" ? answer.value : []));
    const failed = answers.find((answer) => answer.status === "rejected");
    if (failed && addresses.length === 0) throw failed.reason;
    return addresses;
  }
}

function noneIfMissing(error: NodeJS.ErrnoException): never[] {
  if (NO_RECORD.includes(error.code)) return [];
  throw error;
}
