import type { AccountService } from "../../../gen/tenantry/v1/account_service_pb.js";
import type { Handlers } from "../../core/calls/handler.js";
import type { IdentityContext } from "../context.js";
import { completeOAuthLogin } from "./complete-login.js";
import { completeOAuthLink, listIdentities, unlinkIdentity } from "./identities.js";
import { startOAuthLink, startOAuthLogin } from "./start-flow.js";

export const providerHandlers: Handlers<typeof AccountService, IdentityContext> = {
  startOAuthLogin,
  completeOAuthLogin,
  startOAuthLink,
  completeOAuthLink,
  listIdentities,
  unlinkIdentity,
};
