import { isIPv4 } from "node:net";
import { optional, type Variable, variable } from "./environment.js";
import * as kind from "./kinds.js";

const PROVIDER_NAME = /^(?!(github|google)$)[a-z][a-z0-9_]{0,31}$/;

function isLoopback({ hostname }: URL): boolean {
  return hostname === "localhost" || hostname === "[::1]" || (isIPv4(hostname) && hostname.startsWith("127."));
}

export function isEncryptedOrLocal(url: URL): boolean {
  return url.protocol === "https:" || (url.protocol === "http:" && isLoopback(url));
}

const baseUrl = kind
  .url("http", "https")
  .refine((text) => !/[?#]|^https?:\/\/[^/]*@/.test(text), "must have no user, query or fragment");

const providerUrl = baseUrl.refine(
  (text) => isEncryptedOrLocal(new URL(text)),
  "must start with https://, unless its host is a loopback address",
);

// Given a discovery document's own address, openid-client would believe whichever issuer it names.
const issuerUrl = providerUrl.refine((text) => !text.includes("/.well-known/"), "must end before /.well-known/");

const returnUrls = kind.list.refine(
  (urls) => urls.every((text) => URL.canParse(text) && /^https?:\/\/[^#]+$/.test(text)),
  "must list http:// or https:// URLs without a fragment, with commas between",
);

const providerNames = kind.list.refine(
  (names) => names.every((name) => PROVIDER_NAME.test(name)) && new Set(names).size === names.length,
  "must list distinct names other than github and google, each of at most 32 lower-case letters, digits or _, starting with a letter",
);

const entraTenantIds = kind.list
  .refine(
    (ids) => ids.length > 0 && ids.every((id) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(id)),
    "must list directory (tenant) ids, which are UUIDs, with commas between",
  )
  .transform((ids) => ids.map((id) => id.toLowerCase()));

const clientAuthentication = kind.oneOf("client_secret_basic", "client_secret_post");

export const OAUTH_VARIABLES = {
  githubClientId: optional("TENANTRY_GITHUB_CLIENT_ID", kind.text, "With its secret, turns on the provider `github`."),
  githubClientSecret: optional("TENANTRY_GITHUB_CLIENT_SECRET", kind.text, "The GitHub app's client secret."),
  githubUrl: variable("TENANTRY_GITHUB_URL", providerUrl, "https://github.com", "Set it for GitHub Enterprise."),
  githubApiUrl: optional(
    "TENANTRY_GITHUB_API_URL",
    providerUrl,
    "GitHub's REST API. Unset, `https://api.github.com`, or `/api/v3` under any other GitHub URL.",
  ),
  githubTrustEmails: variable(
    "TENANTRY_GITHUB_TRUST_EMAILS",
    kind.flag,
    "false",
    "Counts the primary email as verified, for an Enterprise server whose users cannot choose their own.",
  ),
  googleClientId: optional("TENANTRY_GOOGLE_CLIENT_ID", kind.text, "With its secret, turns on the provider `google`."),
  googleClientSecret: optional("TENANTRY_GOOGLE_CLIENT_SECRET", kind.text, "The Google client's secret."),
  oidcNames: variable(
    "TENANTRY_OIDC_PROVIDERS",
    providerNames,
    "",
    "Names of OpenID Connect providers, with commas between. Each needs `TENANTRY_OIDC_<NAME>_ISSUER`, `TENANTRY_OIDC_<NAME>_CLIENT_ID` and `TENANTRY_OIDC_<NAME>_CLIENT_SECRET`, and [may have](sign-in-providers.md#setting-one-up) `_TRUST_EMAILS`, `_CLIENT_AUTH` and `_ENTRA_TENANT_IDS`.",
  ),
  oauthBaseUrl: optional(
    "TENANTRY_OAUTH_BASE_URL",
    baseUrl,
    "Where browsers reach the HTTP port, for `/oauth/callback/<provider>`. Unset, the web URL.",
  ),
  oauthReturnUrls: variable(
    "TENANTRY_OAUTH_RETURN_URLS",
    returnUrls,
    "",
    "Pages of your own that a browser may be sent back to after a provider, with commas between.",
  ),
  oauthFlowMs: variable("TENANTRY_OAUTH_FLOW_LIFETIME", kind.duration, "10m", "From a flow's start to its completion."),
  oauthTimeoutMs: variable("TENANTRY_OAUTH_TIMEOUT", kind.timeout, "10s", "The longest one call to a provider takes."),
  oauthStartsPerIp: variable("TENANTRY_LIMIT_OAUTH_PER_IP", kind.rate, "50/1m", "Flows begun per client IP."),
};

interface OidcVariables {
  issuer: Variable<string | undefined>;
  clientId: Variable<string | undefined>;
  clientSecret: Variable<string | undefined>;
  clientAuth: Variable<"client_secret_basic" | "client_secret_post" | undefined>;
  trustEmails: Variable<boolean | undefined>;
  entraTenantIds: Variable<string[] | undefined>;
}

/** The variables of one name in TENANTRY_OIDC_PROVIDERS. */
export function oidcVariables(name: string): OidcVariables {
  const prefix = `TENANTRY_OIDC_${name.toUpperCase()}`;
  return {
    issuer: optional(`${prefix}_ISSUER`, issuerUrl, "The issuer."),
    clientId: optional(`${prefix}_CLIENT_ID`, kind.text, "The client id."),
    clientSecret: optional(`${prefix}_CLIENT_SECRET`, kind.text, "The client secret."),
    clientAuth: optional(`${prefix}_CLIENT_AUTH`, clientAuthentication, "How the client secret is sent."),
    trustEmails: optional(`${prefix}_TRUST_EMAILS`, kind.flag, "Counts an email with no flag as verified."),
    entraTenantIds: optional(`${prefix}_ENTRA_TENANT_IDS`, entraTenantIds, "The directories whose users are let in."),
  };
}
