import { createServer, type RequestListener, type Server, STATUS_CODES } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { Socket } from "node:net";
import type { TLSSocket } from "node:tls";
import type { Logger } from "pino";
import type { Settings } from "../config/settings.js";
import type { Tls } from "../config/tls.js";
import { Connections } from "./connections.js";
import { sendText } from "./route.js";

// These paths need no client certificate. Probes cannot show one, and the paths reveal only whether the server is up.
const OPEN_PATHS = ["/healthz", "/readyz"];
// Common load balancers keep an idle connection for a minute. This timeout is longer, so that the balancer closes
// first.
const KEEP_ALIVE_MS = 65_000;
// Browsers send every cookie of the site, and a gateway passes them on.
const MAX_HEADER_BYTES = 64 * 1024;

/** The answers to requests that Node's parser gives up on, by its error code. Any other is a 400. */
const UNREADABLE: Partial<Record<string, [status: number, text: string]>> = {
  HPE_HEADER_OVERFLOW: [431, `The URL and headers, cookies included, are over ${MAX_HEADER_BYTES / 1024} KiB.`],
  HPE_CHUNK_EXTENSIONS_OVERFLOW: [413, "The extensions of a chunk are too large."],
  ERR_HTTP_REQUEST_TIMEOUT: [408, "The request did not arrive in time."],
};

export interface HttpServer {
  server: Server;
  /** Stops listening, and resolves when every request under way has been answered. */
  drain(): Promise<void>;
}

function isCertified(socket: TLSSocket): boolean {
  // Node calls any resumed TLS 1.3 session authorized, also one that never had a certificate.
  return socket.authorized && socket.getPeerX509Certificate() !== undefined;
}

export function createHttpServer(
  settings: Settings,
  tls: Tls | undefined,
  log: Logger,
  route: RequestListener,
): HttpServer {
  const ca = settings.tlsClientPorts === "both" ? tls?.clientCa : undefined;
  const certified = new WeakSet<object>();
  const connections = new Connections(settings.sendTimeoutMs);

  const listener: RequestListener = (request, response) => {
    const { socket } = request;
    // A caller that has reset its connection has no address, and would escape the limits per IP address.
    if (!socket.remoteAddress) return void socket.destroy();
    if (!connections.admit(socket, response)) return;
    if (!ca || certified.has(socket) || OPEN_PATHS.includes(request.url ?? "")) return route(request, response);
    response.setHeader("connection", "close");
    sendText(response, 403, "A client certificate from a trusted authority is required");
  };

  const headersTimeout = Math.ceil(settings.receiveTimeoutMs / 3);
  const limits = {
    maxHeaderSize: MAX_HEADER_BYTES,
    requestTimeout: settings.receiveTimeoutMs,
    headersTimeout,
    keepAliveTimeout: KEEP_ALIVE_MS,
    connectionsCheckingInterval: 1000,
  };
  const server = tls
    ? createTlsServer(
        {
          ...limits,
          cert: tls.cert,
          key: tls.key,
          ca,
          requestCert: ca !== undefined,
          rejectUnauthorized: false,
          handshakeTimeout: headersTimeout,
        },
        listener,
      ).prependListener("secureConnection", (socket: TLSSocket) => isCertified(socket) && certified.add(socket))
    : createServer(limits, listener);
  server.once("close", () => connections.stop());
  server.on("clientError", ({ code = "" }: NodeJS.ErrnoException, socket: Socket) => {
    const [status, text] = UNREADABLE[code] ?? [400, "This is not an HTTP request."];
    if (status === 431) log.warn({ ip: socket.remoteAddress, status }, `A request was refused. ${text}`);
    if (socket.writable && !connections.isAnswering(socket)) {
      const headers = `connection: close\r\ncontent-type: text/plain\r\ncontent-length: ${text.length + 1}`;
      socket.write(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${text}\n`);
    }
    socket.destroy();
  });

  return {
    server,
    drain() {
      connections.drain();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}
