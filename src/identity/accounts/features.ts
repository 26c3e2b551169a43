import sql from "sql-template-tag";
import type { GetFeaturesResponseSchema } from "../../../gen/tenantry/v1/account_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import type { Reply } from "../../platform/reply.js";
import type { IdentityContext } from "../context.js";
import { isPasskeyLoginOn, relyingParty } from "../factors/webauthn.js";

export async function getFeatures(app: IdentityContext, call: Call): Promise<Reply<typeof GetFeaturesResponseSchema>> {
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
    logoUrl: app.settings.logoUrl,
    returnOrigins: app.settings.returnOrigins,
    superAdminSecondFactor: app.settings.superAdminSecondFactor,
    ssoLogin: Boolean(await app.db.readRow(call, sql`select 1 from sso_connections where enabled limit 1`)),
    passkeyLogin: isPasskeyLoginOn(app),
    passkeyDomain: relyingParty(app).domain,
  };
}
