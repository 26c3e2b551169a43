import { createServer, type RequestListener, type Server } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { TLSSocket } from "node:tls";
import type { Settings } from "../config/settings.js";
import type { Tls } from "../config/tls.js";
import { Connections } from "./connections.js";
import { sendText } from "./route.js";

// Probes cannot show a certificate, and these tell nothing but "up" or "not".
const OPEN_PATHS = ["/healthz", "/readyz"];
// Longer than the minute for which common load balancers keep an idle connection, so that they close first.
const KEEP_ALIVE_MS = 65_000;

export interface HttpServer {
  server: Server;
  /** Stops listening, and resolves when every request under way has been answered. */
  drain(): Promise<void>;
}

function isCertified(socket: TLSSocket): boolean {
  // Node calls any resumed TLS 1.3 session authorized, also one that never had a certificate.
  return socket.authorized && socket.getPeerX509Certificate() !== undefined;
}

export function createHttpServer(settings: Settings, tls: Tls | undefined, route: RequestListener): HttpServer {
  const ca = settings.tlsClientPorts === "both" ? tls?.clientCa : undefined;
  const certified = new WeakSet<object>();
  const connections = new Connections(settings.sendTimeoutMs);

  const listener: RequestListener = (request, response) => {
    const { socket } = request;
    // A caller that has reset its connection has no address, and would escape the limits on one.
    if (!socket.remoteAddress) return void socket.destroy();
    if (!connections.admit(socket, response)) return;
    if (!ca || certified.has(socket) || OPEN_PATHS.includes(request.url ?? "")) return route(request, response);
    response.setHeader("connection", "close");
    sendText(response, 403, "A client certificate from a trusted authority is required");
  };

  const headersTimeout = Math.ceil(settings.receiveTimeoutMs / 3);
  const timeouts = {
    requestTimeout: settings.receiveTimeoutMs,
    headersTimeout,
    keepAliveTimeout: KEEP_ALIVE_MS,
    connectionsCheckingInterval: 1000,
  };
  const server = tls
    ? createTlsServer(
        {
          ...timeouts,
          cert: tls.cert,
          key: tls.key,
          ca,
          requestCert: ca !== undefined,
          rejectUnauthorized: false,
          handshakeTimeout: headersTimeout,
        },
        listener,
      ).prependListener("secureConnection", (socket: TLSSocket) => isCertified(socket) && certified.add(socket))
    : createServer(timeouts, listener);
  server.once("close", () => connections.stop());

  return {
    server,
    drain() {
      connections.drain();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}
