// Every use of grpc-js's private parts is here. They have no public equivalent, so package.json names an exact version.
import type { IncomingHttpHeaders, ServerHttp2Stream } from "node:http2";
import { PassThrough } from "node:stream";
import type { Server, ServerInterceptingCallInterface } from "@grpc/grpc-js";
import { BaseServerInterceptingCall } from "@grpc/grpc-js/build/src/server-interceptors.js";
import { unsupportedLibrary } from "../../platform/config/startup-error.js";
import { exceedsTimers } from "./timeouts.js";

type ReadTimeout = (this: object, header: string) => void;
type CallArguments = ConstructorParameters<typeof BaseServerInterceptingCall>;

type HandleStream = (interceptors: unknown, stream: ServerHttp2Stream, headers: IncomingHttpHeaders) => void;

const STREAM_HANDLER = "_streamHandler";
const TIMEOUT_READER = "handleTimeoutHeader";
const readTimeout: ReadTimeout | undefined = Reflect.get(BaseServerInterceptingCall.prototype, TIMEOUT_READER);

/** The HTTP/2 stream under a call, which is the only view of a message that is still arriving. */
export function streamOf(call: ServerInterceptingCallInterface): ServerHttp2Stream {
  return (call as ServerInterceptingCallInterface & { stream: ServerHttp2Stream }).stream;
}

/** Offers each new stream to `take`, and leaves to grpc-js those that it declines. Call it before the server listens. */
export function offerStreams(
  server: Server,
  take: (stream: ServerHttp2Stream, headers: IncomingHttpHeaders) => boolean,
): void {
  const handle: HandleStream | undefined = Reflect.get(server, STREAM_HANDLER);
  if (handle?.length !== 3) throw unsupportedLibrary("@grpc/grpc-js");
  const offer: HandleStream = (interceptors, stream, headers) => {
    if (!take(stream, headers)) handle.call(server, interceptors, stream, headers);
  };
  Reflect.set(server, STREAM_HANDLER, offer);
}

/** grpc-js cuts a timeout to 32 bits before any interceptor sees it, which turns 30 days into the past. */
function readTimeoutWithoutOverflow(this: object, header: string): void {
  if (!exceedsTimers(header)) readTimeout?.call(this, header);
}

/** Makes grpc-js take long timeouts, and stops the start unless a trial call shows the private parts at work. */
export function prepareGrpcInternals(): void {
  Reflect.set(BaseServerInterceptingCall.prototype, TIMEOUT_READER, readTimeoutWithoutOverflow);
  const stream: object = new PassThrough();
  const headers = { "grpc-timeout": "720H" };
  const handler = { path: "/trial" } as CallArguments[3];
  const trial = new BaseServerInterceptingCall(stream as ServerHttp2Stream, headers, null, handler, {});
  if (!readTimeout || streamOf(trial) !== stream || trial.getDeadline() !== Number.POSITIVE_INFINITY) {
    throw unsupportedLibrary("@grpc/grpc-js");
  }
}
