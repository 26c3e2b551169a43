import type { App } from "../app.js";
import { type HttpRoute, sendText } from "../http/route.js";

/** Everything on the HTTP port that is not an RPC. */
export function httpRoutes(_app: App): HttpRoute[] {
  return [{ path: "/healthz", handle: (_request, response) => sendText(response, 200, "ok") }];
}
