import type { App } from "../app.js";
import { consoleRoutes } from "../console/routes.js";
import type { HttpRoute } from "../http/route.js";
import { oauthCallbackRoute } from "../oauth/callback-route.js";
import { jwksRoute } from "../sessions/jwks-route.js";

/** The features' pages and documents on the HTTP port. */
export function httpRoutes(app: App): HttpRoute[] {
  return [...consoleRoutes(), jwksRoute(app), oauthCallbackRoute(app)];
}
