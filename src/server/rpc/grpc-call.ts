// https://github.com/grpc/grpc/blob/master/doc/PROTOCOL-HTTP2.md
import type { IncomingHttpHeaders, OutgoingHttpHeaders, ServerHttp2Stream } from "node:http2";
import { create, toBinary } from "@bufbuild/protobuf";
import { anyPack } from "@bufbuild/protobuf/wkt";
import { Code, ConnectError } from "@connectrpc/connect";
import { Metadata, type StatusObject } from "@grpc/grpc-js";
import { StatusSchema } from "../../../gen/google/rpc/status_pb.js";
import type { Wire } from "../../core/calls/call.js";
import { timeoutMsOf } from "./decode.js";
import type { GrpcConnection } from "./grpc-connection.js";

/** Each message follows a flag that says whether it is compressed, and its length. */
export const PREFIX_BYTES = 5;

// Each header costs time on every check. The protocol asks for the list of encodings only where one was refused.
const PLAIN_HEADERS = { ":status": 200, "content-type": "application/grpc+proto" };
const HEADERS = { ...PLAIN_HEADERS, "grpc-accept-encoding": "identity,deflate,gzip" };
const OK = { "grpc-status": "0" };
// Node 20 is much slower when one of these options is left out.
const WITH_TRAILERS = { endStream: false, waitForTrailers: true, sendDate: false };
const TRAILERS_ONLY = { endStream: true, waitForTrailers: false, sendDate: false };

export function toStatus(error: unknown): StatusObject {
  const { code, rawMessage, details, metadata: headers } = ConnectError.from(error);
  const packed = details.flatMap((detail) =>
    "desc" in detail ? anyPack(detail.desc, create(detail.desc, detail.value)) : [],
  );
  const status = create(StatusSchema, { code, message: rawMessage, details: packed });
  const metadata = new Metadata();
  for (const [name, value] of headers) metadata.set(name, value);
  metadata.set("grpc-status-details-bin", Buffer.from(toBinary(StatusSchema, status)));
  return { code: code as number, details: rawMessage, metadata };
}

/** A call's HTTP/2 stream to its client, whether Tenantry or grpc-js makes the answer. It ends exactly once. */
export class GrpcCall implements Wire {
  readonly setCookie = undefined;
  deadline: number = Number.POSITIVE_INFINITY;
  /** Set by each write, and cleared by the intake, which watches for streams that have stalled. */
  wrote = false;
  private ended = false;
  private abort: AbortController | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    readonly stream: ServerHttp2Stream,
    private readonly headers: IncomingHttpHeaders,
    readonly connection: GrpcConnection,
  ) {}

  get peerAddress(): string {
    return this.connection.peerAddress;
  }

  get signal(): AbortSignal {
    this.abort ??= new AbortController();
    if (this.ended) this.abort.abort();
    return this.abort.signal;
  }

  /** Whether the request names a compression. */
  get encoded(): boolean {
    return (this.headers["grpc-encoding"] ?? "identity") !== "identity";
  }

  header(name: string): string | undefined {
    return this.headers[name]?.toString();
  }

  startDeadline(): void {
    const header = this.header("grpc-timeout");
    const timeoutMs = header === undefined ? Number.POSITIVE_INFINITY : timeoutMsOf(header, "grpc-timeout");
    if (Number.isNaN(timeoutMs)) {
      this.fail(new ConnectError("The grpc-timeout header is not valid.", Code.Internal));
    } else if (Number.isFinite(timeoutMs) && !this.ended) {
      this.deadline = Date.now() + timeoutMs;
      this.timer = setTimeout(() => {
        // The client's own timer resets the stream at about this time.
        this.connection.countReset();
        this.fail(new ConnectError("Deadline exceeded", Code.DeadlineExceeded));
      }, timeoutMs);
    }
  }

  /** `sent` is called once the reader has made room for the bytes. */
  write(bytes: Buffer, sent: () => void): void {
    if (this.isOver()) return;
    if (!this.stream.headersSent) this.stream.respond(HEADERS, WITH_TRAILERS);
    this.wrote = true;
    this.stream.write(bytes, sent);
  }

  /** Ends the call with one message. `frame` starts with room for the prefix. */
  succeed(frame: Buffer): void {
    if (this.isOver()) return;
    frame[0] = 0;
    frame.writeUInt32BE(frame.length - PREFIX_BYTES, 1);
    this.stream.respond(PLAIN_HEADERS, WITH_TRAILERS);
    this.end(OK, frame);
  }

  fail(error: unknown): void {
    if (this.isOver()) return;
    const { code, details, metadata } = toStatus(error);
    // The round trip replaces half a surrogate pair, on which encodeURI would throw.
    const message = encodeURI(Buffer.from(details).toString());
    this.end({ ...metadata.toHttp2Headers(), "grpc-status": code, "grpc-message": message });
  }

  end(trailers: OutgoingHttpHeaders, last?: Buffer): void {
    if (this.isOver()) return;
    const { stream } = this;
    if (stream.headersSent) stream.on("wantTrailers", () => stream.sendTrailers(trailers)).end(last);
    else stream.respond({ ...HEADERS, ...trailers }, TRAILERS_ONLY);
    this.noteEnd();
  }

  /** A stream is closed a moment before its `close` event. */
  isOver(): boolean {
    if (this.stream.destroyed || this.stream.closed) this.noteEnd();
    return this.ended;
  }

  noteEnd(): void {
    this.ended = true;
    clearTimeout(this.timer);
    this.abort?.abort();
  }
}
