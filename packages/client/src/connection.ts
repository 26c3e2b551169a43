import type { ClientHttp2Stream, Http2Session, SecureClientSessionOptions } from "node:http2";
import { Code, ConnectError, type Interceptor, type Transport } from "@connectrpc/connect";
import { createGrpcTransport, Http2SessionManager } from "@connectrpc/connect-node";

// A connection that has gone silent is found and replaced, instead of timing out every later check.
const PINGS = { pingIntervalMs: 10_000, pingTimeoutMs: 5000 };

// Cancelling a call resets its HTTP/2 stream. Node closes a connection that gets over 1,000 resets (as a server), or
// since Node 24 over 1,000 frames for streams that it has reset (as a client). Both allowances refill at 33 a second,
// and an answer that is already on its way is three frames.
const PROMPT_RESETS = 200;
const RESET_INTERVAL_MS = 100;

const NOT_GRPC = "does not speak gRPC. Use Tenantry's gRPC port (50051 by default), not its HTTP port.";
const UNTRUSTED = "has a certificate that is not trusted. Pass its authority as tls: { ca }.";

/** What Node's error codes usually mean for a `url`. */
const LIKELY_CAUSES: Partial<Record<string, string>> = {
  ERR_HTTP2_ERROR: NOT_GRPC,
  ERR_SSL_TLSV1_ALERT_NO_APPLICATION_PROTOCOL: NOT_GRPC,
  ERR_SSL_WRONG_VERSION_NUMBER: "does not speak TLS. Use http://, or give Tenantry a certificate.",
  ERR_SSL_TLSV13_ALERT_CERTIFICATE_REQUIRED: "wants a client certificate. Pass it as tls: { cert, key }.",
  ECONNREFUSED: "refuses connections. Is Tenantry running there?",
  DEPTH_ZERO_SELF_SIGNED_CERT: UNTRUSTED,
  SELF_SIGNED_CERT_IN_CHAIN: UNTRUSTED,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: UNTRUSTED,
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: UNTRUSTED,
};

/**
 * Connect stops listening to a session as soon as it opens the next one. A broken session reports its error only when
 * its socket has closed, which can be later, and an error that nothing listens to ends the process.
 */
class SessionManager extends Http2SessionManager {
  private readonly seen = new WeakSet<Http2Session>();

  override async request(...args: Parameters<Http2SessionManager["request"]>): Promise<ClientHttp2Stream> {
    const stream = await super.request(...args);
    // Each call in flight is told of the failure through its own stream.
    if (stream.session && !this.seen.has(stream.session)) this.seen.add(stream.session.on("error", () => {}));
    return stream;
  }
}

function likelyCauseOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  return ("code" in error ? LIKELY_CAUSES[String(error.code)] : undefined) ?? likelyCauseOf(error.cause);
}

function explainFailures(origin: string): Interceptor {
  return (next) => (request) =>
    next(request).catch((error: unknown) => {
      const cause = likelyCauseOf(error);
      throw cause ? new ConnectError(`${origin} ${cause}`, Code.Unavailable, undefined, undefined, error) : error;
    });
}

export interface Connection {
  transport: Transport;
  close(): void;
}

/**
 * One HTTP/2 connection, which opens at the first call and again after a failure. Once many of its calls have been
 * cancelled it is worn out: it resets further streams slowly, and closes when no caller waits for it any more.
 */
class Channel {
  readonly transport: Transport;
  private readonly sessions: SessionManager;
  private resets = 0;
  private awaited = 0;

  constructor(
    url: string,
    tls: SecureClientSessionOptions | undefined,
    private readonly open: Set<Channel>,
  ) {
    this.sessions = new SessionManager(url, PINGS, tls);
    const interceptors = [explainFailures(this.sessions.authority), this.paceResets];
    this.transport = createGrpcTransport({ baseUrl: url, sessionManager: this.sessions, interceptors });
  }

  get wornOut(): boolean {
    return this.resets >= PROMPT_RESETS;
  }

  close(): void {
    this.open.delete(this);
    this.sessions.abort();
  }

  /** A cancelled call fails at once for its caller, however long its stream waits to be reset. */
  private readonly paceResets: Interceptor = (next) => (request) =>
    new Promise((resolve, reject) => {
      const { signal } = request;
      signal.throwIfAborted();
      const stream = new AbortController();
      const reset = (): void => stream.abort(signal.reason);
      let answered = false;
      this.open.add(this);
      this.awaited++;
      // Connect also aborts the signal of a call that has ended.
      signal.addEventListener("abort", () => {
        reject(signal.reason);
        if (!answered || request.stream) this.resets++;
        if (answered || !this.wornOut) reset();
        else setTimeout(reset, (this.resets - PROMPT_RESETS) * RESET_INTERVAL_MS).unref();
        if (--this.awaited === 0 && this.wornOut) this.close();
      });
      next({ ...request, signal: stream.signal })
        .finally(() => {
          answered = true;
        })
        .then(resolve, reject);
    });
}

/** Sends calls over one channel, and over a new one when that is worn out. */
export function connect(url: string, tls: SecureClientSessionOptions | undefined): Connection {
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    throw new TypeError("The url must be that of Tenantry's gRPC port, such as http://127.0.0.1:50051.");
  }
  const open = new Set<Channel>();
  let channel = new Channel(url, tls, open);
  function current(): Transport {
    if (channel.wornOut) channel = new Channel(url, tls, open);
    return channel.transport;
  }
  return {
    transport: { unary: (...call) => current().unary(...call), stream: (...call) => current().stream(...call) },
    close() {
      for (const each of open) each.close();
    },
  };
}
