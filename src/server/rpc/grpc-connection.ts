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

  /** Frees the connection and the watches of a peer that has vanished. */
  private ping(): void {
    if (this.session.destroyed) return;
    const silence = setTimeout(() => this.session.destroy(), PING_TIMEOUT_MS).unref();
    this.session.ping((error) => error || clearTimeout(silence));
  }
}
