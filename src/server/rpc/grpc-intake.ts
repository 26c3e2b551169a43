import { constants, type ServerHttp2Stream } from "node:http2";
import type { ServerInterceptingCall, ServerInterceptor, StatusObject } from "@grpc/grpc-js";
import type { Settings } from "../../platform/config/settings.js";
import { failure, overloaded, shuttingDown } from "../../platform/failure.js";
import type { Capacity } from "./capacity.js";
import { messageTooLarge } from "./decode.js";
import { PREFIX_BYTES } from "./grpc-call.js";
import { streamOf } from "./grpc-internals.js";
import { toStatus } from "./grpc-status.js";
import { LinkedList } from "./linked-list.js";

// What an open call is taken to cost before its first byte, which also bounds their number.
const CALL_BYTES = 4096;
const DEFLATE_RATIO = 1032;
const SWEEP_MS = 500;

export type Definition = Pick<Parameters<ServerInterceptor>[0], "path" | "responseStream">;

/** What our calls and those of grpc-js have in common. */
interface Answerable {
  sendMessage(message: never, sent: () => void): void;
  sendStatus(status: StatusObject): void;
}

interface Arrival {
  definition: Definition;
  call: Answerable;
  stream: ServerHttp2Stream;
  client: string;
  sweep: number;
  /** The sweep in which a stream's latest message was sent. */
  sent: number;
  held: number;
  refused: boolean;
}

/** A health watch or reflection. */
function isAnonymousStream({ responseStream, path }: Definition): boolean {
  return responseStream && path.startsWith("/grpc.");
}

function ignore(): void {}

function requestLate(): Error {
  return failure("DEADLINE_EXCEEDED", "No whole request arrived within the server's receive timeout. Call again.");
}

/** Bounds what calls hold out of a handler's sight: the bytes of requests, and the time a caller takes over a message. */
export class GrpcIntake {
  /** Many clients listen only once they have sent everything, so a request is cut short only well past the limit. */
  readonly hardLimit: number;
  private readonly open = new LinkedList<Arrival>();
  private sweeps = 0;
  private readonly sweeper = setInterval(() => this.sweep(), SWEEP_MS).unref();

  constructor(
    private readonly settings: Settings,
    private readonly capacity: Capacity,
  ) {
    this.hardLimit = 2 * settings.maxMessageBytes;
  }

  /** For the calls that grpc-js serves. */
  readonly interceptor: ServerInterceptor = (definition, call) => {
    this.admit(definition, call, streamOf(call));
    return call as ServerInterceptingCall;
  };

  /** Counts the call until its stream closes, and ends it as soon as it is past a limit. */
  admit(definition: Definition, call: Answerable, stream: ServerHttp2Stream): void {
    const arrival: Arrival = {
      definition,
      call,
      stream,
      client: this.capacity.byteShares.clientOf(stream.session?.socket),
      sweep: this.sweeps,
      sent: this.sweeps,
      held: 0,
      refused: false,
    };
    const entry = this.open.add(arrival);
    // A failed stream also closes, and an unheard error would end the process.
    stream.on("error", ignore);
    if (definition.responseStream) this.noteSending(arrival);
    stream.on("close", () => {
      this.open.delete(entry);
      this.capacity.release(arrival.client, arrival.held, isAnonymousStream(definition));
    });
    stream.prependListener("data", (chunk: Buffer) => this.receive(arrival, chunk));
    this.hold(arrival, CALL_BYTES);
  }

  /** Ends health watches and reflection, which would otherwise keep their connections open. */
  stop(): void {
    clearInterval(this.sweeper);
    for (const { definition, call } of this.open) {
      if (isAnonymousStream(definition)) call.sendStatus(toStatus(shuttingDown()));
    }
  }

  /** A stream's next message is sent only once the one before has left. */
  private noteSending(arrival: Arrival): void {
    const send = arrival.call.sendMessage.bind(arrival.call);
    arrival.call.sendMessage = (message, callback) => {
      arrival.sent = this.sweeps;
      send(message, callback);
    };
  }

  private receive(arrival: Arrival, chunk: Buffer): void {
    if (arrival.refused) return;
    const first = arrival.held === CALL_BYTES;
    const declared = first && chunk.length >= PREFIX_BYTES ? chunk.readUInt32BE(1) : 0;
    if (declared > this.hardLimit || arrival.held > 2 * this.hardLimit + CALL_BYTES) {
      this.refuse(arrival, messageTooLarge(this.settings.maxMessageBytes));
    } else {
      const inflated = first && chunk[0] === 1 ? Math.min(declared * DEFLATE_RATIO || Infinity, this.hardLimit) : 0;
      this.hold(arrival, chunk.length + inflated);
    }
  }

  private hold(arrival: Arrival, bytes: number): void {
    if (this.capacity.reserve(arrival.client, arrival.held, bytes, isAnonymousStream(arrival.definition)))
      arrival.held += bytes;
    else this.refuse(arrival, overloaded("requests"));
  }

  private refuse(arrival: Arrival, error: Error): void {
    const { call, stream } = arrival;
    const answering = stream.headersSent;
    arrival.refused = true;
    call.sendStatus(toStatus(error));
    // Once the status is out, this tells the client to stop sending. After an answer, it leaves later, in trailers.
    const close = (): void => void setImmediate(() => stream.close());
    if (answering) stream.once("wantTrailers", close);
    else close();
  }

  private sweep(): void {
    const lateBefore = ++this.sweeps - this.settings.receiveTimeoutMs / SWEEP_MS;
    const stalledBefore = this.sweeps - this.settings.sendTimeoutMs / SWEEP_MS;
    for (const arrival of this.open) {
      const { definition, stream, sweep, sent } = arrival;
      if (sweep >= lateBefore && sweep >= stalledBefore) break;
      if (definition.responseStream && stream.writableLength > 0 && sent < stalledBefore) {
        // A status would wait behind the unread message. Clients report this reset as RESOURCE_EXHAUSTED.
        stream.close(constants.NGHTTP2_ENHANCE_YOUR_CALM);
        stream.destroy();
      }
      if (stream.destroyed || sweep >= lateBefore) continue;
      // A caller that never reads its answer holds memory just as one that never finishes its request.
      if (arrival.refused || (stream.headersSent && !definition.responseStream)) stream.destroy();
      // Reflection's requests never end, so its time runs from the latest answer.
      else if (!stream.readableEnded && sent < lateBefore) this.refuse(arrival, requestLate());
    }
  }
}
