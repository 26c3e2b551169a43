import { consoleRoutes } from "../../console/routes.js";
import type { Adapter } from "../../core/calls/adapter.js";
import { providerCallbackAdapter } from "../../identity/providers/callback-route.js";
import { jwksAdapter } from "../../identity/sessions/handlers.js";
import { ssoAdapter } from "../../identity/sso/route.js";
import { authzenAdapter, authzenMetadataRoute } from "../../integrations/authzen/adapter.js";
import { gatewayAdapter } from "../../integrations/gateway/adapter.js";
import { readRoutesFile } from "../../integrations/gateway/read-routes.js";
import { scimAdapter } from "../../integrations/scim/route.js";
import { OPERATOR } from "../../platform/db/transaction.js";
import type { HttpRoute } from "../../platform/http/route.js";
import { currentModel } from "../../policy/model/current-model.js";
import type { App } from "../app.js";
import { openApiRoute } from "../rpc/standard-services.js";

/** The other protocols on the HTTP port. Gateway routes that do not fit the model in force stop the start. */
export async function openAdapters(app: App): Promise<Adapter[]> {
  const path = app.settings.gatewayRoutesFile;
  const routes = path ? readRoutesFile(path, await app.db.transaction(OPERATOR, currentModel)) : undefined;
  return [
    gatewayAdapter(app, routes),
    authzenAdapter(app),
    scimAdapter(app),
    ssoAdapter(app),
    providerCallbackAdapter(app),
    jwksAdapter(app),
  ];
}

/** Pages and documents. They need no database and no caller, so they are served outside the pipeline. */
export function documentRoutes(app: App): HttpRoute[] {
  return [...consoleRoutes(app.settings), openApiRoute(), authzenMetadataRoute(app)];
}
