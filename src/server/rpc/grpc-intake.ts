import { constants, type ServerHttp2Stream } from "node:http2";
import { Code, ConnectError } from "@connectrpc/connect";
import type { Settings } from "../../platform/config/settings.js";
import { failure, overloaded, shuttingDown } from "../../platform/failure.js";
import type { Capacity } from "./capacity.js";
import { messageTooLarge } from "./decode.js";
import { type GrpcCall, PREFIX_BYTES } from "./grpc-call.js";
import { type Entry, LinkedList } from "./linked-list.js";
import { DEFLATE_RATIO } from "./read-body.js";

// What an open call is taken to cost before its first byte, which also bounds their number.
const CALL_BYTES = 4096;
const SWEEP_MS = 500;

/** Health watches and reflection are the anonymous streams. */
type Kind = "unary" | "stream" | "anonymous stream";

interface OpenCall {
  call: GrpcCall;
  kind: Kind;
  /** The sweep in which the call began. */
  began: number;
  /** The sweep in which it last wrote. */
  wrote: number;
  receivedBytes: number;
  /** The length of the first message, by its prefix. */
  declaredBytes: number;
  /** What it counts for against the capacity. */
  heldBytes: number;
  refused: boolean;
  /** The request so far, unless grpc-js reads it. */
  chunks: Buffer[] | undefined;
  use: ((body: Buffer) => void) | undefined;
}

function deliver(open: OpenCall): void {
  const { chunks = [] } = open;
  open.chunks = undefined;
  if (!open.call.isOver()) open.use?.((chunks.length === 1 && chunks[0]) || Buffer.concat(chunks));
}

/** Limits what gRPC calls hold outside the pipeline: the bytes of requests, and the time that a caller takes. */
export class GrpcIntake {
  /** Many clients listen only once they have sent everything, so a request is cut short only well past the limit. */
  private readonly hardLimit: number;
  private readonly open = new LinkedList<OpenCall>();
  private sweeps = 0;
  private readonly sweeper = setInterval(() => this.sweep(), SWEEP_MS).unref();

  constructor(
    private readonly settings: Settings,
    private readonly capacity: Capacity,
  ) {
    this.hardLimit = 2 * settings.maxMessageBytes;
  }

  /** Counts the call until its stream closes, and ends it as soon as it is past a limit. `use` gets the whole request. */
  admit(call: GrpcCall, kind: Kind, use?: (body: Buffer) => void): void {
    const { sweeps } = this;
    const open: OpenCall = {
      call,
      kind,
      began: sweeps,
      wrote: sweeps,
      receivedBytes: 0,
      declaredBytes: 0,
      heldBytes: 0,
      refused: false,
      chunks: use && [],
      use,
    };
    this.listen(call.stream, this.open.add(open));
    this.hold(open, CALL_BYTES);
    call.startDeadline();
  }

  /** Ends health watches and reflection, which would otherwise keep their connections open. */
  stop(): void {
    clearInterval(this.sweeper);
    for (const { kind, call } of this.open) if (kind === "anonymous stream") call.fail(shuttingDown());
  }

  /**
   * On a connection that has been open for long, Node keeps closed streams until V8's next full collection. So the
   * listeners reach the call only through `entry`, which is cleared when the stream closes.
   */
  private listen(stream: ServerHttp2Stream, entry: Entry<OpenCall> | undefined): void {
    stream.on("close", () => {
      if (entry) this.forget(entry);
      entry = undefined;
    });
    stream.on("data", (chunk: Buffer) => entry && this.receive(entry.item, chunk));
    if (entry?.item.use) stream.on("end", () => entry && deliver(entry.item));
  }

  private forget(entry: Entry<OpenCall>): void {
    const { call, heldBytes, kind } = entry.item;
    call.noteEnd();
    this.open.delete(entry);
    this.capacity.release(call.connection.client, heldBytes, kind === "anonymous stream");
  }

  private receive(open: OpenCall, chunk: Buffer): void {
    if (open.refused) return;
    const before = open.receivedBytes;
    open.receivedBytes += chunk.length;
    // The prefix of the first message may arrive in pieces.
    for (let at = Math.max(before, 1); at < Math.min(open.receivedBytes, PREFIX_BYTES); at++) {
      open.declaredBytes = 256 * open.declaredBytes + chunk.readUInt8(at - before);
    }
    const { encoded } = open.call;
    if (before === 0 && chunk[0] && !(chunk[0] === 1 && encoded)) {
      this.refuse(open, new ConnectError("The compressed flag must be 0, or 1 with a grpc-encoding.", Code.Internal));
    } else if (open.declaredBytes > this.hardLimit || open.receivedBytes > 2 * this.hardLimit) {
      this.refuse(open, messageTooLarge(this.settings.maxMessageBytes));
    } else {
      open.chunks?.push(chunk);
      const unpacked = encoded ? this.mostUnpacked(open) : 0;
      this.hold(open, CALL_BYTES + open.receivedBytes + unpacked - open.heldBytes);
    }
  }

  /** grpc-js unpacks each message as it arrives, up to the hard limit, also a second one that it will then refuse. */
  private mostUnpacked({ receivedBytes, declaredBytes }: OpenCall): number {
    const further = Math.max(0, receivedBytes - PREFIX_BYTES - declaredBytes);
    return Math.min((receivedBytes - further) * DEFLATE_RATIO, this.hardLimit) + further * DEFLATE_RATIO;
  }

  private hold(open: OpenCall, bytes: number): void {
    const anonymous = open.kind === "anonymous stream";
    if (this.capacity.reserve(open.call.connection.client, open.heldBytes, bytes, anonymous)) open.heldBytes += bytes;
    else this.refuse(open, overloaded("requests"));
  }

  private refuse(open: OpenCall, error: Error): void {
    const { stream } = open.call;
    const answering = stream.headersSent;
    open.refused = true;
    open.chunks = undefined;
    open.call.fail(error);
    // Closing tells the client to stop sending. It must wait for the status, which after an answer leaves in trailers.
    const close = (): void => void setImmediate(() => stream.close());
    if (answering) stream.once("wantTrailers", close);
    else close();
  }

  private sweep(): void {
    const lateBefore = ++this.sweeps - this.settings.receiveTimeoutMs / SWEEP_MS;
    const stalledBefore = this.sweeps - this.settings.sendTimeoutMs / SWEEP_MS;
    for (const open of this.open) {
      const { call, kind } = open;
      const { stream } = call;
      if (call.wrote) open.wrote = this.sweeps;
      call.wrote = false;
      if (kind !== "unary" && stream.writableLength > 0 && open.wrote < stalledBefore) {
        // A status would wait behind the unread message. Clients report this reset as RESOURCE_EXHAUSTED.
        stream.close(constants.NGHTTP2_ENHANCE_YOUR_CALM);
        stream.destroy();
      }
      if (stream.destroyed || open.began >= lateBefore) continue;
      // A caller that never reads its answer holds memory just as one that never finishes its request.
      if (open.refused || (stream.headersSent && kind === "unary")) stream.destroy();
      // Reflection's requests never end, so its time runs from the latest answer.
      else if (!stream.readableEnded && open.wrote < lateBefore) {
        const message = "No whole request arrived within the server's receive timeout. Call again.";
        this.refuse(open, failure("DEADLINE_EXCEEDED", message));
      }
    }
  }
}
