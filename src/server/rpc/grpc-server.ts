import {
  createSecureServer,
  createServer,
  type Http2SecureServer,
  type Http2Server,
  type IncomingHttpHeaders,
  type ServerHttp2Session,
  type ServerHttp2Stream,
} from "node:http2";
import type { Server as NetServer } from "node:net";
import { Code, ConnectError } from "@connectrpc/connect";
import type { Settings } from "../../platform/config/settings.js";
import type { Tls } from "../../platform/config/tls.js";
import { encodeBinary } from "./encode.js";
import type { Endpoint } from "./endpoint.js";
import { GrpcCall, PREFIX_BYTES } from "./grpc-call.js";
import { GrpcConnection, RESET_ALLOWANCE } from "./grpc-connection.js";
import { GrpcIntake } from "./grpc-intake.js";
import { decoderOf, fitToShow, GrpcRelay } from "./grpc-relay.js";
import type { Pipeline } from "./pipeline.js";

const CONTENT_TYPE = /^application\/grpc(\+proto)?\s*(;|$)/i;

export interface GrpcServer {
  listener: NetServer;
  setServing(serving: boolean): void;
  /** Stops listening, sends GOAWAY, and resolves when every call under way has ended. */
  drain(): Promise<void>;
  close(): void;
}

function createListener(settings: Settings, tls: Tls | undefined): Http2Server | Http2SecureServer {
  const options = {
    ...RESET_ALLOWANCE,
    settings: { maxConcurrentStreams: settings.maxCallsPerConnection },
    // The intake bounds memory, and refuses the one call that is too much instead of its neighbours.
    maxSessionMemory: Number.MAX_SAFE_INTEGER,
    maxSendHeaderBlockLength: Number.MAX_SAFE_INTEGER,
  };
  if (!tls) return createServer(options);
  const { cert, key, clientCa: ca } = tls;
  return createSecureServer({ ...options, cert, key, ca, requestCert: ca !== undefined });
}

/** Answers a request that is not gRPC with an HTTP status, so that no HTTP client takes it for a success. */
function refusedAsHttp(stream: ServerHttp2Stream, headers: IncomingHttpHeaders): boolean {
  const isGrpc = CONTENT_TYPE.test(headers["content-type"] ?? "");
  if (isGrpc && headers[":method"] === "POST") return false;
  if (!stream.closed)
    stream.respond(isGrpc ? { ":status": 405, allow: "POST" } : { ":status": 415 }, { endStream: true });
  stream.close();
  stream.resume();
  return true;
}

function ignore(): void {}

/**
 * The gRPC port. An empty call through grpc-js costs about as much as a whole check, so a plain unary call, which is
 * one uncompressed message each way, is answered here. Every other call is relayed to grpc-js.
 */
export function createGrpcServer(
  settings: Settings,
  tls: Tls | undefined,
  pipeline: Pipeline,
  endpoints: Endpoint[],
): GrpcServer {
  const { capacity } = pipeline;
  const intake = new GrpcIntake(settings, capacity);
  const grpcJs = new GrpcRelay(pipeline, endpoints, settings.maxMessageBytes);
  const byPath = new Map(endpoints.map((endpoint) => [endpoint.path, endpoint]));

  function servePlainUnary(endpoint: Endpoint, call: GrpcCall, body: Buffer): void {
    const message = body.subarray(PREFIX_BYTES);
    if (body.length < PREFIX_BYTES || body.readUInt32BE(1) !== message.length) {
      call.fail(new ConnectError("This RPC takes exactly one whole request message.", Code.Unimplemented));
      return;
    }
    const answered = pipeline
      .unary(endpoint, call, decoderOf(endpoint, message, settings.maxMessageBytes))
      .then((reply) => call.succeed(encodeBinary(endpoint.method.output, reply, PREFIX_BYTES)))
      .catch((error: unknown) => call.fail(fitToShow(error)));
    capacity.holdDuring(message.length, answered);
  }

  function serve(connection: GrpcConnection, stream: ServerHttp2Stream, headers: IncomingHttpHeaders): void {
    // A failed stream also closes, and an error that nothing listens to would end the process.
    stream.on("error", ignore).on("aborted", connection.countReset);
    if (refusedAsHttp(stream, headers)) return;
    const path = headers[":path"] ?? "";
    const endpoint = byPath.get(path);
    const call = new GrpcCall(stream, headers, connection);
    if (endpoint?.lane !== "streams" && endpoint && !call.encoded) {
      intake.admit(call, "unary", (body) => servePlainUnary(endpoint, call, body));
    } else {
      const standardStream = /^\/grpc\..*\/(Watch|ServerReflectionInfo)$/.test(path);
      intake.admit(call, standardStream ? "anonymous stream" : endpoint?.lane === "streams" ? "stream" : "unary");
      if (!call.isOver()) grpcJs.relay(call, path);
    }
  }

  const sessions = new Set<ServerHttp2Session>();
  const listener = createListener(settings, tls);
  listener.on("session", (session) => {
    const connection = new GrpcConnection(session, capacity.byteShares.clientOf(session.socket), grpcJs.injector);
    // A caller that has reset its connection has no address, and would escape the limits on one.
    if (!connection.peerAddress) return session.destroy();
    // Its TLS handshake outlasted the start of the drain.
    if (!listener.listening) return session.close();
    sessions.add(session);
    session.once("close", () => sessions.delete(session));
    session.on("stream", (stream, headers) => serve(connection, stream, headers));
  });

  return {
    listener,
    setServing: grpcJs.setServing,
    drain() {
      intake.stop();
      for (const session of sessions) session.close();
      return new Promise((resolve) => listener.close(() => resolve()));
    },
    close() {
      intake.stop();
      for (const session of sessions) session.destroy();
      grpcJs.close();
    },
  };
}
