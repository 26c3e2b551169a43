import type { Logger } from "pino";
import type { WorkspacesContext } from "../workspaces/context.js";
import type { Providers } from "./providers/providers.js";
import type { AccessTokens } from "./sessions/access-tokens.js";

/** What accounts and their ways in need. Signing up and closing an account reach into workspaces. */
export interface IdentityContext extends WorkspacesContext {
  readonly log: Logger;
  readonly accessTokens: AccessTokens;
  readonly providers: Providers;
}
