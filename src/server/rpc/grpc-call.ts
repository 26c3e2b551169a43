// https://github.com/grpc/grpc/blob/master/doc/PROTOCOL-HTTP2.md
import type { IncomingHttpHeaders, OutgoingHttpHeaders, ServerHttp2Stream } from "node:http2";
import { promisify } from "node:util";
import { gunzip, inflate } from "node:zlib";
import { Code, ConnectError } from "@connectrpc/connect";
import type { StatusObject } from "@grpc/grpc-js";
import type { Wire } from "../../core/calls/call.js";
import { messageTooLarge } from "./decode.js";
import { toStatus } from "./grpc-status.js";
import { grpcTimeoutMs } from "./timeouts.js";

/** Before each message: whether it is compressed, and its length. */
export const PREFIX_BYTES = 5;

const INFLATERS = new Map([
  ["gzip", promisify(gunzip)],
  ["deflate", promisify(inflate)],
]);
const HEADERS = {
  ":status": 200,
  "content-type": "application/grpc+proto",
  "grpc-accept-encoding": "identity,deflate,gzip",
};
const OK = { "grpc-status": "0" };
// Node 20 builds a hidden class for each call that leaves an option out.
const WITH_TRAILERS = { endStream: false, waitForTrailers: true, sendDate: false };
const TRAILERS_ONLY = { endStream: true, waitForTrailers: false, sendDate: false };

/** A call with one request, on its HTTP/2 stream. An empty grpc-js call costs about as much as a whole check. */
export class GrpcCall implements Wire {
  readonly setCookie = undefined;
  deadline: number = Number.POSITIVE_INFINITY;
  private chunks: Buffer[] = [];
  private ended = false;
  private abort: AbortController | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly stream: ServerHttp2Stream,
    private readonly headers: IncomingHttpHeaders,
    readonly peerAddress: string,
  ) {
    stream.on("close", () => this.noteEnd());
  }

  get signal(): AbortSignal {
    this.abort ??= new AbortController();
    if (this.ended) this.abort.abort();
    return this.abort.signal;
  }

  header(name: string): string | undefined {
    return this.headers[name]?.toString();
  }

  /** Hands `use` the request's message, or the refusal of its size. A breach of the protocol ends the call instead. */
  receive(maxBytes: number, use: (message: Buffer | Error) => void): void {
    this.stream.on("data", (chunk: Buffer) => this.ended || this.chunks.push(chunk));
    this.stream.on("end", () => this.isOver() || this.unwrap(maxBytes, use));
    const timeout = this.header("grpc-timeout");
    if (timeout !== undefined && !this.ended) this.endAfter(grpcTimeoutMs(timeout));
  }

  /** `frame` starts with room for the prefix. `sent` is called once the reader has made room for it. */
  sendMessage(frame: Buffer, sent: () => void): void {
    if (!this.isOver()) this.stream.write(this.begin(frame), sent);
  }

  /** Ends the call as a success, after `frame` if there is one. */
  succeed(frame?: Buffer): void {
    if (!this.isOver()) this.end(OK, frame && this.begin(frame));
  }

  sendStatus({ code, details, metadata }: StatusObject): void {
    if (this.isOver()) return;
    // The round trip replaces half a surrogate pair, on which encodeURI would throw.
    const message = encodeURI(Buffer.from(details).toString());
    this.end({ ...metadata.toHttp2Headers(), "grpc-status": code, "grpc-message": message });
  }

  private endAfter(timeoutMs: number): void {
    if (Number.isNaN(timeoutMs)) {
      this.fail(Code.Internal, "The grpc-timeout header is not valid.");
    } else if (Number.isFinite(timeoutMs)) {
      this.deadline = Date.now() + timeoutMs;
      this.timer = setTimeout(() => this.fail(Code.DeadlineExceeded, "Deadline exceeded"), timeoutMs);
    }
  }

  private unwrap(maxBytes: number, use: (message: Buffer | Error) => void): void {
    const body = (this.chunks.length === 1 && this.chunks[0]) || Buffer.concat(this.chunks);
    this.chunks = [];
    const message = body.subarray(PREFIX_BYTES);
    const encoding = body[0] === 1 ? (this.header("grpc-encoding") ?? "identity") : "identity";
    const inflater = INFLATERS.get(encoding);
    if (body.length < PREFIX_BYTES || body.readUInt32BE(1) !== message.length) {
      this.fail(Code.Unimplemented, "This RPC takes exactly one whole request message.");
    } else if (encoding === "identity") {
      use(message.length > maxBytes ? messageTooLarge(maxBytes) : message);
    } else if (!inflater) {
      this.fail(Code.Unimplemented, "The request's compression is unknown. Use gzip, deflate or none.");
    } else {
      inflater(message, { maxOutputLength: maxBytes }).then(
        (inflated) => this.isOver() || use(inflated),
        ({ code }: NodeJS.ErrnoException) =>
          code === "ERR_BUFFER_TOO_LARGE"
            ? use(messageTooLarge(maxBytes))
            : this.fail(Code.Internal, `The request is not valid ${encoding}.`),
      );
    }
  }

  private fail(code: Code, message: string): void {
    this.sendStatus(toStatus(new ConnectError(message, code)));
  }

  private begin(frame: Buffer): Buffer {
    if (!this.stream.headersSent) this.stream.respond(HEADERS, WITH_TRAILERS);
    frame[0] = 0;
    frame.writeUInt32BE(frame.length - PREFIX_BYTES, 1);
    return frame;
  }

  private end(trailers: OutgoingHttpHeaders, last?: Buffer): void {
    const { stream } = this;
    if (stream.headersSent) stream.on("wantTrailers", () => stream.sendTrailers(trailers)).end(last);
    else stream.respond({ ...HEADERS, ...trailers }, TRAILERS_ONLY);
    this.noteEnd();
  }

  /** A stream is closed a moment before it says so. */
  private isOver(): boolean {
    if (this.stream.destroyed || this.stream.closed) this.noteEnd();
    return this.ended;
  }

  private noteEnd(): void {
    this.ended = true;
    this.chunks.length = 0;
    clearTimeout(this.timer);
    this.abort?.abort();
  }
}
