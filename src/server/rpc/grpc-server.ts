import type { Http2Session } from "node:http2";
import { createServer, type Server as NetServer } from "node:net";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import type { Settings } from "../../platform/config/settings.js";
import type { Tls } from "../../platform/config/tls.js";
import type { Endpoint } from "./endpoint.js";
import { serveOnGrpc } from "./grpc-adapter.js";
import { GrpcCall } from "./grpc-call.js";
import { type Definition, GrpcIntake } from "./grpc-intake.js";
import { offerStreams, prepareGrpcInternals } from "./grpc-internals.js";
import type { Pipeline } from "./pipeline.js";
import { addHealth, addReflection } from "./standard-services.js";
import { renewStreamTables } from "./stream-tables.js";

const KEEPALIVE_MS = 60_000;

export interface GrpcServer {
  /** Listening is left to Node, which can limit connections and says why a port cannot be bound. */
  listener: NetServer;
  setServing(serving: boolean): void;
  /** Stops listening, sends GOAWAY, and resolves when every call under way has ended. */
  drain(): Promise<void>;
  close(): void;
}

function credentialsOf(tls: Tls | undefined): ServerCredentials {
  if (!tls) return ServerCredentials.createInsecure();
  const { cert, key, clientCa } = tls;
  return ServerCredentials.createSsl(
    clientCa ?? null,
    [{ cert_chain: cert, private_key: key }],
    clientCa !== undefined,
  );
}

function routeOf(endpoint: Endpoint): Definition & { endpoint: Endpoint } {
  return { endpoint, path: endpoint.path, responseStream: endpoint.method.methodKind !== "unary" };
}

const peers = new WeakMap<Http2Session, string>();

/** Returns the peer's address. Asked as a call begins, since the socket no longer says once the caller has gone. */
function meet(session: Http2Session): string {
  let address = peers.get(session);
  if (address === undefined) {
    address = session.socket.remoteAddress ?? "";
    peers.set(session, address);
    renewStreamTables(session);
  }
  return address;
}

/** grpc-js keeps the connections, and serves health and reflection. Tenantry's own RPCs are each a `GrpcCall`. */
export function createGrpcServer(
  settings: Settings,
  tls: Tls | undefined,
  pipeline: Pipeline,
  endpoints: Endpoint[],
): GrpcServer {
  prepareGrpcInternals();
  const intake = new GrpcIntake(settings, pipeline.capacity);
  const server = new Server({
    "grpc.max_receive_message_length": intake.hardLimit,
    "grpc.max_concurrent_streams": settings.maxCallsPerConnection,
    // Frees the connections and watches of peers that vanished.
    "grpc.keepalive_time_ms": KEEPALIVE_MS,
    "grpc.enable_channelz": 0,
    interceptors: [intake.interceptor],
  });
  const routes = new Map(endpoints.map((endpoint) => [endpoint.path, routeOf(endpoint)]));
  offerStreams(server, (stream, headers) => {
    const route = routes.get(headers[":path"] ?? "");
    // A caller that has reset its connection has no address, and would escape the limits on one.
    const peer = stream.session && meet(stream.session);
    if (!route || !peer || !headers["content-type"]?.startsWith("application/grpc")) return false;
    const call = new GrpcCall(stream, headers, peer);
    intake.admit(route, call, stream);
    serveOnGrpc(pipeline, route.endpoint, call, settings.maxMessageBytes);
    return true;
  });
  addReflection(server, endpoints);
  const setServing = addHealth(server, endpoints);

  const injector = server.createConnectionInjector(credentialsOf(tls));
  const listener = createServer({ noDelay: true }, (socket) => injector.injectConnection(socket));
  return {
    listener,
    drain() {
      intake.stop();
      // On Node 24 grpc-js reports injected connections closed at once, so the listener says when they really are.
      server.tryShutdown(() => {});
      return new Promise((resolve) => listener.close(() => resolve()));
    },
    close() {
      intake.stop();
      server.forceShutdown();
    },
    setServing,
  };
}
