import { type Finding, warning } from "../finding.js";
import type { Variable } from "./environment.js";
import { OAUTH_VARIABLES, oidcVariables } from "./oauth-variables.js";

const GOOGLE_ISSUER = "https://accounts.google.com";

interface ClientSettings {
  name: string;
  clientId: string;
  clientSecret: string;
  /** Whether the operator vouches for the emails of a provider that does not say which are verified. */
  trustEmails?: boolean;
}

export type GithubSettings = ClientSettings & { type: "github"; url: string; apiUrl: string };
export type OidcSettings = ClientSettings & {
  type: "oidc";
  issuer: string;
  /** How the client secret is sent. If unset, the method is chosen from those that the issuer offers. */
  clientAuth?: "client_secret_basic" | "client_secret_post";
  /** If set, an ID token's `tid` must be among them. */
  entraTenantIds?: string[];
};
export type ProviderSettings = GithubSettings | OidcSettings;

type Texts = Readonly<Record<string, string | undefined>>;

function oidcNamesIn(environment: Texts): string[] {
  const { name, kind } = OAUTH_VARIABLES.oidcNames;
  return kind.safeParse(environment[name] ?? "").data ?? [];
}

/** The variables whose names depend on TENANTRY_OIDC_PROVIDERS. */
export function oidcVariablesIn(environment: Texts): Variable<unknown>[] {
  return oidcNamesIn(environment).flatMap((name) => Object.values(oidcVariables(name)));
}

export function isGoogle({ issuer }: OidcSettings): boolean {
  return URL.parse(issuer)?.origin === GOOGLE_ISSUER;
}

/**
 * Returns whether the provider is one of Entra ID's shared issuers and has no list of directories. Such a provider
 * admits anyone, since anyone can create a directory.
 */
export function admitsAnyEntraTenant({ issuer, entraTenantIds }: OidcSettings): boolean {
  const url = URL.parse(issuer);
  const shared = url?.hostname === "login.microsoftonline.com" && /^\/(common|organizations)(\/|$)/i.test(url.pathname);
  return shared && !entraTenantIds;
}

/** Warns about provider settings that are valid but risky. */
export function checkProviderSettings(providers: ProviderSettings[]): Finding[] {
  return providers
    .filter((provider) => provider.type === "oidc" && admitsAnyEntraTenant(provider))
    .map(({ name }) =>
      warning(
        `provider ${name}`,
        "It takes the users of every Entra ID customer. " +
          `List your directories in ${oidcVariables(name).entraTenantIds.name}.`,
      ),
    );
}

/** Reads each provider's variables. Adds to `mistakes` any that are missing, invalid or unsafe in combination. */
export function readOAuthProviders(environment: Texts, mistakes: string[]): ProviderSettings[] {
  const { githubClientId, githubClientSecret, githubUrl, githubApiUrl, googleClientId, googleClientSecret } =
    OAUTH_VARIABLES;
  function required({ name }: Variable<unknown>, provider: string): string {
    if (!environment[name]) mistakes.push(`${name} is required for the sign-in provider ${provider}.`);
    return environment[name] ?? "";
  }
  function client(name: string, id: Variable<unknown>, secret: Variable<unknown>): ClientSettings {
    return { name, clientId: required(id, name), clientSecret: required(secret, name) };
  }
  function base({ name, fallback }: Variable<unknown>): string {
    return (environment[name] || fallback || "").replace(/\/+$/, "");
  }

  function given<Value>({ name, kind }: Variable<Value>): Value | undefined {
    return environment[name] ? kind.safeParse(environment[name]).data : undefined;
  }
  function refuseTrust({ name }: Variable<unknown>, where: string): void {
    mistakes.push(`${name} would let anyone into any account: anyone can claim any email ${where}.`);
  }

  const providers: ProviderSettings[] = [];
  if (environment[githubClientId.name] || environment[githubClientSecret.name]) {
    const url = base(githubUrl);
    // An Enterprise server's tokens must never go to github.com.
    const apiUrl = base(githubApiUrl) || (url === githubUrl.fallback ? "https://api.github.com" : `${url}/api/v3`);
    const trustEmails = given(OAUTH_VARIABLES.githubTrustEmails);
    if (trustEmails && URL.parse(url)?.origin === githubUrl.fallback) {
      refuseTrust(OAUTH_VARIABLES.githubTrustEmails, "at github.com");
    }
    providers.push({
      ...client("github", githubClientId, githubClientSecret),
      type: "github",
      url,
      apiUrl,
      trustEmails,
    });
  }
  if (environment[googleClientId.name] || environment[googleClientSecret.name]) {
    providers.push({ ...client("google", googleClientId, googleClientSecret), type: "oidc", issuer: GOOGLE_ISSUER });
  }
  for (const name of oidcNamesIn(environment)) {
    const { issuer, clientId, clientSecret, clientAuth, trustEmails, entraTenantIds } = oidcVariables(name);
    const provider: OidcSettings = {
      ...client(name, clientId, clientSecret),
      type: "oidc",
      issuer: required(issuer, name),
      clientAuth: given(clientAuth),
      trustEmails: given(trustEmails),
      entraTenantIds: given(entraTenantIds),
    };
    if (provider.trustEmails && admitsAnyEntraTenant(provider)) {
      refuseTrust(trustEmails, `in a directory of their own, unless ${entraTenantIds.name} lists yours`);
    }
    providers.push(provider);
  }
  for (const { name, kind } of oidcVariablesIn(environment)) {
    const issue = environment[name] && kind.safeParse(environment[name]).error?.issues[0];
    if (issue) mistakes.push(`${name} ${issue.message}.`);
  }
  return providers;
}
