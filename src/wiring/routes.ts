import type { App } from "../app.js";
import { consoleRoutes } from "../console/routes.js";
import { type HttpRoute, sendText } from "../http/route.js";
import { jwksRoute } from "../sessions/jwks-route.js";

/** Everything on the HTTP port that is not an RPC. */
export function httpRoutes(app: App): HttpRoute[] {
  return [
    ...consoleRoutes(),
    jwksRoute(app),
    { path: "/healthz", handle: (_request, response) => sendText(response, 200, "ok") },
  ];
}
