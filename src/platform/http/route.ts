import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { cors } from "@connectrpc/connect";
import type { Logger } from "pino";

export interface HttpRoute {
  /** An exact path, or a prefix if it ends in `/*`, which also matches the path without that ending. */
  path: string;
  /** The HTTP methods that the route accepts. The default is GET and HEAD. */
  methods?: string[];
  handle(request: IncomingMessage, response: ServerResponse, url: URL): void | Promise<void>;
}

export function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { "content-type": "text/plain; charset=utf-8", "cache-control": "no-store" });
  response.end(`${text}\n`);
}

export function routeRequests(routes: HttpRoute[], log: Logger): RequestListener {
  const exact = new Map(routes.map((route) => [route.path, route]));
  const prefixed = routes.filter(({ path }) => path.endsWith("/*"));

  async function dispatch(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeader("x-content-type-options", "nosniff");
    // The base is a placeholder. Routes use only the path and the query of this URL.
    const url = URL.parse(request.url ?? "", "http://tenantry.invalid");
    const route =
      url && (exact.get(url.pathname) ?? prefixed.find(({ path }) => `${url.pathname}/`.startsWith(path.slice(0, -1))));
    if (!url || !route) return sendText(response, 404, "Not found");
    const methods = route.methods ?? ["GET", "HEAD"];
    if (!methods.includes(request.method ?? "")) {
      response.setHeader("allow", methods.join(", "));
      return sendText(response, 405, "Method not allowed");
    }
    await route.handle(request, response, url);
  }

  return (request, response) => {
    dispatch(request, response).catch((error: unknown) => {
      if (response.headersSent || request.socket.destroyed) return void response.destroy();
      log.error({ err: error }, "an HTTP request failed");
      sendText(response, 500, "Internal error");
    });
  };
}

const OWN_HEADERS = ["Authorization", "X-Csrf-Token", "X-Device-Token", "X-Request-Id", "Traceparent", "Tracestate"];
const PREFLIGHT = {
  "access-control-allow-methods": "POST",
  "access-control-allow-headers": [...cors.allowedHeaders, ...OWN_HEADERS].join(", "),
  "access-control-max-age": "7200",
};
const EXPOSED = [...cors.exposedHeaders, "X-Request-Id"].join(", ");

/** Lets pages of these origins call the route, with cookies too. With no origins, the route stays as it is. */
export function allowOrigins(origins: string[], route: HttpRoute): HttpRoute {
  if (origins.length === 0) return route;
  return {
    path: route.path,
    methods: [...(route.methods ?? []), "OPTIONS"],
    async handle(request, response, url) {
      const { origin = "" } = request.headers;
      const allowed = origins.includes(origin);
      response.setHeader("vary", "Origin");
      if (allowed) {
        response.setHeader("access-control-allow-origin", origin);
        response.setHeader("access-control-allow-credentials", "true");
        response.setHeader("access-control-expose-headers", EXPOSED);
      }
      if (request.method !== "OPTIONS") await route.handle(request, response, url);
      else response.writeHead(allowed ? 204 : 403, allowed ? PREFLIGHT : {}).end();
    },
  };
}
