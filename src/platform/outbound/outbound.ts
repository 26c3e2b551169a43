import { once } from "node:events";
import * as http from "node:http";
import * as https from "node:https";
import { isIP, type LookupFunction } from "node:net";
import type { Settings } from "../config/settings.js";
import { addressRule } from "./address-rule.js";
import { Dns } from "./dns.js";

const DEFAULT_TIMEOUT_MS = 10_000;
const DEFAULT_MAX_BYTES = 1024 * 1024;
// An idle connection is dropped before the 5 seconds after which many servers drop theirs.
const POOLING = { keepAlive: true, timeout: 2000 };
const BODILESS_STATUSES = [204, 205, 304];

type Problem = "url" | "address" | "dns" | "connection" | "timeout" | "size";

/**
 * A request that got no complete answer. The message may be shown to whoever supplied the URL, and never holds its path
 * or query.
 */
export class OutboundError extends Error {
  override readonly name = "OutboundError";

  constructor(
    readonly problem: Problem,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

interface OutboundRequest {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  /** The time limit for the look-up, the connection and the whole answer together. The default is 10 seconds. */
  timeoutMs?: number;
  /** How many bytes of the answer's body are read at most. The default is 1 MiB. */
  maxBytes?: number;
  /** Ends the request early. */
  signal?: AbortSignal | null;
  /** The operator configured the URL, so it may be at any address, and Node's own DNS and proxy settings apply. */
  configured?: boolean;
}

interface Incoming {
  status: number;
  headers: NodeJS.Dict<string[]>;
  chunks: AsyncIterable<Uint8Array> | Uint8Array[];
}

interface Answer {
  status: number;
  headers: NodeJS.Dict<string[]>;
  body: Buffer;
  /** Whether the body went on past `maxBytes`. */
  truncated: boolean;
}

/**
 * Makes every request to another server, bounded in time and size, and follows no redirect. For a URL that a user gave,
 * it connects only to addresses that it has itself resolved and checked, so a name cannot answer the check with one
 * address and the connection with another.
 */
export class Outbound {
  readonly dns: Dns;
  private readonly isAllowed: (address: string) => boolean;
  private readonly agents = { http: new http.Agent(POOLING), https: new https.Agent(POOLING) };

  constructor(settings: Pick<Settings, "allowedNetworks" | "dnsServers">) {
    this.dns = new Dns(settings.dnsServers);
    this.isAllowed = addressRule(settings.allowedNetworks);
  }

  /**
   * Works like the global `fetch`, for libraries that accept one. Redirects are not followed. Throws `OutboundError`.
   */
  async fetch(
    url: string | URL,
    init: Pick<RequestInit, "method" | "headers" | "body" | "signal"> &
      Pick<OutboundRequest, "timeoutMs" | "maxBytes" | "configured"> = {},
  ): Promise<Response> {
    const { method, body, signal, timeoutMs, configured, maxBytes = DEFAULT_MAX_BYTES } = init;
    // A Response turns every kind of body into bytes, and knows its content type.
    const content = new Response(body, { headers: init.headers });
    const answer = await this.send(url, {
      method,
      headers: Object.fromEntries(content.headers),
      body: content.body ? new Uint8Array(await content.arrayBuffer()) : undefined,
      signal,
      timeoutMs,
      maxBytes,
      configured,
    });
    if (answer.truncated) throw new OutboundError("size", `The answer is over ${maxBytes} bytes.`);
    const { status } = answer;
    if (status < 200 || status > 599) throw new OutboundError("connection", `The answer has the status ${status}.`);
    const headers = Object.entries(answer.headers).flatMap(([name, values = []]) =>
      values.map((value): [string, string] => [name, value]),
    );
    return new Response(BODILESS_STATUSES.includes(status) ? null : new Uint8Array(answer.body), { status, headers });
  }

  /** Sends one request, and truncates the answer at `maxBytes`. Throws `OutboundError`. */
  async send(url: string | URL, request: OutboundRequest): Promise<Answer> {
    const { timeoutMs = DEFAULT_TIMEOUT_MS, signal } = request;
    const ending = new AbortController();
    const ended = new Promise<never>((_, reject) => {
      ending.signal.onabort = () => reject(new OutboundError("timeout", ending.signal.reason));
    });
    const timer = setTimeout(() => ending.abort(`No whole answer came within ${timeoutMs} ms.`), timeoutMs);
    const cancel = (): void => ending.abort("The request was ended before its answer came.");
    signal?.addEventListener("abort", cancel);
    if (signal?.aborted) cancel();
    try {
      return await Promise.race([ended, this.exchange(url, request, ending.signal)]);
    } catch (error) {
      if (error instanceof OutboundError) throw error;
      const { code = "no HTTP answer" } = error as NodeJS.ErrnoException;
      throw new OutboundError(
        "connection",
        `The connection failed (${code}).`,
        request.configured ? { cause: error } : {},
      );
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", cancel);
    }
  }

  /** Resolves a URL's host to its allowed addresses, without connecting. Throws `OutboundError` if there is none. */
  async addressesOf(url: string | URL): Promise<string[]> {
    const parsed = URL.parse(String(url));
    if (!parsed || !["http:", "https:"].includes(parsed.protocol) || parsed.username || parsed.password) {
      throw new OutboundError("url", "The URL must start with https:// or http://, and hold no user name or password.");
    }
    const host = parsed.hostname.replace(/^\[|\]$/g, "");
    const found = isIP(host)
      ? [host]
      : await this.dns.addresses(host).catch(({ code }: NodeJS.ErrnoException) => {
          throw new OutboundError("dns", `The look-up of ${host} failed (${code}).`);
        });
    if (found.length === 0) throw new OutboundError("dns", `The name ${host} has no address.`);
    const allowed = found.filter(this.isAllowed);
    if (allowed.length > 0) return allowed;
    throw new OutboundError(
      "address",
      `${host} is a private, loopback or reserved address. The operator can list its network in TENANTRY_WEBHOOK_ALLOWED_NETWORKS.`,
    );
  }

  close(): void {
    this.dns.close();
    for (const agent of Object.values(this.agents)) agent.destroy();
  }

  private async exchange(url: string | URL, request: OutboundRequest, signal: AbortSignal): Promise<Answer> {
    const { configured, maxBytes = DEFAULT_MAX_BYTES } = request;
    const { status, headers, chunks } = await (configured
      ? openAnywhere(url, request, signal)
      : this.openAtCheckedAddress(url, request, signal));
    const read: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of chunks) {
      read.push(chunk);
      size += chunk.length;
      if (size > maxBytes) break;
    }
    return { status, headers, body: Buffer.concat(read, Math.min(size, maxBytes)), truncated: size > maxBytes };
  }

  private async openAtCheckedAddress(
    url: string | URL,
    request: OutboundRequest,
    signal: AbortSignal,
  ): Promise<Incoming> {
    const { method, body } = request;
    const lookup = lookupOf(await this.addressesOf(url));
    signal.throwIfAborted();
    const target = new URL(url);
    const options = { method, headers: { "user-agent": "Tenantry", ...request.headers }, lookup, signal };
    const outgoing =
      target.protocol === "https:"
        ? https.request(target, { ...options, agent: this.agents.https })
        : http.request(target, { ...options, agent: this.agents.http });
    // An error after the answer has begun ends the reading of its body.
    outgoing.on("error", () => {}).end(body);
    const [incoming] = (await once(outgoing, "response", { signal })) as [http.IncomingMessage];
    return { status: incoming.statusCode ?? 0, headers: incoming.headersDistinct, chunks: incoming };
  }
}

async function openAnywhere(
  url: string | URL,
  { method, headers, body }: OutboundRequest,
  signal: AbortSignal,
): Promise<Incoming> {
  const response = await fetch(url, { method, headers, body, signal, redirect: "manual" });
  const received = Object.fromEntries([...response.headers].map(([name, value]) => [name, [value]]));
  return { status: response.status, headers: received, chunks: response.body ?? [] };
}

/** Answers the socket's own look-up with addresses that have been checked. */
function lookupOf(addresses: string[]): LookupFunction {
  const [first = ""] = addresses;
  const all = addresses.map((address) => ({ address, family: isIP(address) }));
  return (_host, options, done) =>
    process.nextTick(() => (options.all ? done(null, all) : done(null, first, isIP(first))));
}
