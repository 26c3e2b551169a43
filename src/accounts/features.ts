import type { GetFeaturesResponseSchema } from "../../gen/tenantry/v1/account_service_pb.js";
import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import { failure } from "../rpc/failure.js";
import type { Reply } from "../rpc/handler.js";

export function requireFeature(on: boolean, name: string): void {
  if (!on) throw failure("FEATURE_DISABLED", `${name} is switched off on this install.`);
}

export async function getFeatures(app: App, call: Call): Promise<Reply<typeof GetFeaturesResponseSchema>> {
  const { registration, tenantCreation, passwordLogin, codeLogin, signupCodes, administration, productName } =
    app.settings;
  return {
    setupDone: await app.installation.isSetUp(call),
    registration,
    tenantCreation,
    passwordLogin,
    codeLogin,
    signupCodes,
    administration,
    oauthProviders: app.providers.names,
    productName,
  };
}
