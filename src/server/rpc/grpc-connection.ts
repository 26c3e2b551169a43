import {
  type ClientHttp2Session,
  type ClientHttp2Stream,
  connect,
  type OutgoingHttpHeaders,
  type ServerHttp2Session,
} from "node:http2";
import { duplexPair } from "node:stream";
import type { ConnectionInjector } from "@grpc/grpc-js";

const PING_INTERVAL_MS = 60_000;
const PING_TIMEOUT_MS = 20_000;
/** Few enough that cancelling them all stays within Node's allowance for resets, which grpc-js cannot raise. */
const CALLS_PER_RELAY = 100;

const [NODE_MAJOR = 0, NODE_MINOR = 0] = process.versions.node.split(".").map(Number);
/**
 * How many streams a client may reset at once, and how many more each second. Past that, Node fails every call on the
 * connection. A client resets each call whose deadline passes. Before Node 22.10 the numbers cannot be
 * changed, so Node's own are given here.
 */
export const RESET_ALLOWANCE: { streamResetBurst: number; streamResetRate: number } =
  NODE_MAJOR > 22 || (NODE_MAJOR === 22 && NODE_MINOR >= 10)
    ? { streamResetBurst: 20_000, streamResetRate: 1000 }
    : { streamResetBurst: 1000, streamResetRate: 33 };

/** A connection to grpc-js, in memory. */
interface Relay {
  session: ClientHttp2Session;
  begun: number;
  open: number;
}

function openRelay(grpcJs: ConnectionInjector): Relay {
  const [ours, theirs] = duplexPair();
  grpcJs.injectConnection(theirs);
  const session = connect("http://grpc-js", {
    createConnection: () => ours,
    maxSessionMemory: Number.MAX_SAFE_INTEGER,
  });
  // Each call hears of a failure through its own stream.
  session.on("error", () => {}).once("close", () => theirs.destroy());
  return { session, begun: 0, open: 0 };
}

/** A client's HTTP/2 connection to the gRPC port. */
export class GrpcConnection {
  /** Read at once, since the socket no longer says when the caller has gone. Empty if it has gone already. */
  readonly peerAddress: string;
  private relay: Relay | undefined;
  private recentResets = 0;
  private lastResetAt = 0;

  constructor(
    private readonly session: ServerHttp2Session,
    /** Whose share of the buffered bytes its calls draw on. */
    readonly client: string,
    private readonly grpcJs: ConnectionInjector,
  ) {
    this.peerAddress = session.socket.remoteAddress ?? "";
    const pings = setInterval(() => this.ping(), PING_INTERVAL_MS).unref();
    session.once("close", () => {
      clearInterval(pings);
      this.relay?.session.destroy();
    });
  }

  /** Begins a call to grpc-js. No two clients share a relay, so none can break another's calls. */
  callGrpcJs(headers: OutgoingHttpHeaders, signal: AbortSignal): ClientHttp2Stream {
    if (!this.relay || this.relay.session.closed || this.relay.session.destroyed) this.relay = openRelay(this.grpcJs);
    const { relay } = this;
    relay.open++;
    if (++relay.begun === CALLS_PER_RELAY) this.relay = undefined;
    return relay.session.request(headers, { signal }).once("close", () => {
      if (--relay.open === 0 && relay !== this.relay) relay.session.destroy();
    });
  }

  /**
   * Asks the client to move to a new connection before the allowance runs out, and lets the calls under way finish.
   * It does so at half of the allowance, since Node does not report the reset of a stream that was just answered.
   */
  readonly countReset = (): void => {
    const now = performance.now();
    const forgiven = ((now - this.lastResetAt) / 1000) * RESET_ALLOWANCE.streamResetRate;
    this.recentResets = Math.max(0, this.recentResets - forgiven) + 1;
    this.lastResetAt = now;
    if (this.recentResets > RESET_ALLOWANCE.streamResetBurst / 2) this.session.close();
  };

  /** Frees the connection and the watches of a peer that has vanished. */
  private ping(): void {
    if (this.session.destroyed) return;
    const silence = setTimeout(() => this.session.destroy(), PING_TIMEOUT_MS).unref();
    this.session.ping((error) => error || clearTimeout(silence));
  }
}
