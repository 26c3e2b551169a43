import * as client from "openid-client";
import { admitsAnyEntraTenant, isGoogle, type OidcSettings } from "../../platform/config/oauth-providers.js";
import { OutboundError } from "../../platform/outbound/outbound.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import type { IdentityContext } from "../context.js";
import { OidcProvider } from "../providers/oidc-provider.js";
import { verifiedFlag } from "../providers/person.js";
import type { Checks } from "../providers/provider.js";
import { chainOf, errorCodeOf, providerFetch } from "../providers/provider-failure.js";
import type { SsoConnectionRow } from "./entities.js";
import { quoted, SsoProblem } from "./problem.js";
import { isProviderUrl, type Protocol } from "./protocol.js";

type Registration = Pick<OidcSettings, "issuer" | "clientId" | "clientSecret">;

const TRIAL: Checks = { redirectUri: "https://tenantry.invalid/", state: "-", nonce: "-", codeVerifier: "-" };

function settingsOf(registration: Registration): OidcSettings {
  const { issuer, clientId, clientSecret } = registration;
  return { type: "oidc", name: "sso", issuer, clientId, clientSecret, trustEmails: true };
}

/** Nothing is remembered between sign-ins, so new signing keys work at once, on every replica. */
function providerOf(app: IdentityContext, registration: Registration): OidcProvider {
  return new OidcProvider(settingsOf(registration), providerFetch(app.outbound, app.settings.oauthTimeoutMs));
}

function registrationOf(app: IdentityContext, connection: SsoConnectionRow): Registration {
  const { id, issuer, clientId, sealedClientSecret } = connection;
  const clientSecret = app.keyring.open(sealedClientSecret ?? "", sealContext(SEALED.ssoClientSecret, id));
  return { issuer, clientId, clientSecret };
}

async function authorizationUrl(app: IdentityContext, registration: Registration, checks: Checks): Promise<URL> {
  const url = await providerOf(app, registration).authorizationUrl(checks).catch(throwProblem);
  if (!isProviderUrl(url.href)) throw new SsoProblem("malformed", "The issuer's sign-in page is not an https URL.");
  return url;
}

/** Throws `SsoProblem` unless the issuer can be used. */
export async function tryIssuer(app: IdentityContext, registration: Registration): Promise<void> {
  const { issuer } = registration;
  // Given a discovery document's own address, the library would believe whichever issuer it names.
  if (!isProviderUrl(issuer) || /[?#]|\/\.well-known\//.test(issuer)) {
    throw new SsoProblem("issuer", "It must be an https URL with no query, and end before /.well-known/.");
  }
  if (admitsAnyEntraTenant(settingsOf(registration))) {
    throw new SsoProblem("issuer", "Any Entra ID directory could sign in through it. Give the URL with your own id.");
  }
  await authorizationUrl(app, registration, TRIAL);
}

/**
 * A workspace's own issuer speaks for its verified domains, whatever `email_verified` says. That trust does not cover
 * an address that a stranger can choose: that of a private Google account, or one that Entra ID has not verified.
 */
export function isDisowned(
  registration: Registration,
  claims: Record<string, unknown>,
  verifiedEmail?: string,
): boolean {
  return isGoogle(settingsOf(registration)) ? !verifiedEmail : verifiedFlag({ xms_edov: claims.xms_edov }) === false;
}

export const oidc: Protocol = {
  authorizationUrl: (app, connection, checks) => authorizationUrl(app, registrationOf(app, connection), checks),

  async verify(app, connection, checks, answer) {
    const registration = registrationOf(app, connection);
    const { openId, verifiedEmail, name, claims } = await providerOf(app, registration)
      .identify(new URL(`${checks.redirectUri}?${answer}`), checks)
      .catch(throwProblem);
    const claim = connection.emailAttribute || "email";
    const email = claims[claim];
    if (typeof email !== "string" || !email) {
      const sent = quoted(Object.keys(claims).join(", "));
      const advice = "Have it send that claim, or name another as the connection's email attribute.";
      throw new SsoProblem("missing_email", `The issuer sent no claim ${quoted(claim)}, only ${sent}. ${advice}`);
    }
    if (claim === "email" && isDisowned(registration, claims, verifiedEmail)) {
      throw new SsoProblem("unverified_email", "The issuer does not vouch for the person's email. Verify it there.");
    }
    return { subject: openId, email, name: name ?? "" };
  },
};

/** Collects openid-client's error codes from a chain of causes, with the details of the innermost one. */
function detailsOf(chain: unknown[]): {
  codes: unknown[];
  claim?: string;
  attribute?: string;
  body?: { issuer?: string };
} {
  const links = chain.filter((link) => typeof link === "object" && link !== null);
  return { ...links.at(-1), codes: links.map((link) => ("code" in link ? link.code : undefined)) };
}

function throwProblem(error: unknown): never {
  const chain = chainOf(error);
  const outage = chain.find((link) => link instanceof OutboundError);
  if (outage) throw new SsoProblem("unreachable", `The issuer is out of reach. ${outage.message}`);
  const refusal = errorCodeOf(error);
  if (refusal === "invalid_client" || error instanceof client.WWWAuthenticateChallengeError) {
    throw new SsoProblem("client_credentials", "The issuer refused the client's id or secret. A secret can expire.");
  }
  if (refusal) throw new SsoProblem("provider_error", `The issuer refused with ${refusal}. Its own log says why.`);

  const { codes, claim, attribute, body } = detailsOf(chain);
  // The library's own texts are fixed. A JSON parser's would quote the answer, which may hold a token.
  const said =
    chain.findLast((link): link is Error => link instanceof Error && !(link instanceof SyntaxError))?.message ?? "";
  if (codes.includes("OAUTH_JWT_TIMESTAMP_CHECK_FAILED")) {
    const now = new Date().toISOString();
    throw new SsoProblem("clock", `The ID token is not valid at ${now}, by its claim ${claim}. Compare the clocks.`);
  }
  if (claim === "aud" || claim === "azp") {
    throw new SsoProblem("audience", "The ID token is meant for another client than the connection's.");
  }
  if (attribute === "issuer") {
    throw new SsoProblem(
      "issuer",
      `The provider calls itself ${quoted(body?.issuer)}. Give exactly that as the issuer.`,
    );
  }
  if (claim === "iss" || said.includes('"iss"')) throw new SsoProblem("issuer", "The answer names another issuer.");
  if (claim === "nonce") throw new SsoProblem("request_mismatch", "The ID token answers another sign-in.");
  if (codes.includes("OAUTH_KEY_SELECTION_FAILED") || said.includes("signature verification")) {
    throw new SsoProblem("certificate", "The ID token is not signed by a key that the issuer publishes.");
  }
  throw new SsoProblem("malformed", `The issuer's answer does not follow OpenID Connect: ${quoted(said)}.`);
}
