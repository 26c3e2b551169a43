import { isEncryptedOrLocal } from "../../platform/config/oauth-variables.js";
import type { IdentityContext } from "../context.js";
import type { Checks } from "../providers/provider.js";
import { onHttpPort } from "../providers/urls.js";
import type { SsoConnectionRow } from "./entities.js";

export const SSO_PATH = "/sso/";
/** A connection's flows are stored under this prefix and its id. No install-wide provider has a colon in its name. */
export const FLOW_PREFIX = "sso:";

/** What a provider's verified answer says, as the provider spells it. */
export interface Assertion {
  subject: string;
  email: string;
  name: string;
  /** The Name ID, where `subject` is a better id. Links that release 0.2.0 made are stored under it. */
  formerSubject?: string | undefined;
  /** When the provider wants the session to end, in milliseconds since the epoch. */
  sessionEndsAt?: number | undefined;
}

/** All that differs between OpenID Connect and SAML in a sign-in. Both methods throw `SsoProblem`. */
export interface Protocol {
  authorizationUrl(app: IdentityContext, connection: SsoConnectionRow, checks: Checks): Promise<URL>;
  verify(app: IdentityContext, connection: SsoConnectionRow, checks: Checks, answer: string): Promise<Assertion>;
}

/**
 * Returns the URL of one of a connection's pages. The `metadata` URL is also the connection's SAML entity id. Each
 * connection is thus an audience of its own, and a response for one connection is worthless at another.
 */
export function connectionUrl(
  app: IdentityContext,
  connectionId: string,
  page: "callback" | "metadata" | "start" | "request",
): string {
  return onHttpPort(app, `${SSO_PATH}${connectionId}/${page}`);
}

export function isProviderUrl(text: string): boolean {
  const url = URL.parse(text);
  return url !== null && isEncryptedOrLocal(url);
}
