import * as client from "openid-client";
import type { OidcSettings } from "../../platform/config/oauth-providers.js";
import { verifiedFlag, vouchedEmail } from "./person.js";
import {
  authorizationParameters,
  type Checks,
  ignoreWithheld,
  type Provider,
  type ProviderProfile,
} from "./provider.js";

const DISCOVERY_LIFETIME_MS = 3_600_000;

function textOf(claim: unknown): string | undefined {
  return typeof claim === "string" ? claim : undefined;
}

/**
 * Unless the settings say how, the secret goes in the body where the issuer offers that, because some issuers misread
 * the escaping that the Basic scheme calls for. `swapped` picks the other method.
 */
function secretAuthentication({ clientSecret, clientAuth }: OidcSettings, swapped: boolean): client.ClientAuth {
  return (server, ...rest) => {
    const offered = clientAuth ? [clientAuth] : server.token_endpoint_auth_methods_supported;
    const inBody = Boolean(offered?.includes("client_secret_post")) !== swapped;
    return (inBody ? client.ClientSecretPost : client.ClientSecretBasic)(clientSecret)(server, ...rest);
  };
}

/** Whether the token endpoint refused the client itself. It does so before it looks at the code, which stays unused. */
function isClientRefused(error: unknown): boolean {
  if (error instanceof client.ResponseBodyError) {
    return error.status === 401 || ["invalid_client", "unauthorized_client", "invalid_request"].includes(error.error);
  }
  const { cause } = error as Error;
  return error instanceof client.WWWAuthenticateChallengeError || (cause instanceof Response && cause.status === 401);
}

/** Any OpenID Connect issuer, Google included. */
export class OidcProvider implements Provider {
  private discovered: { configuration: Promise<client.Configuration>; until: number } | undefined;
  /** Whether the issuer last took the secret by the method that is not the first choice. */
  private swapped = false;

  constructor(
    private readonly settings: OidcSettings,
    private readonly fetch: client.CustomFetch,
  ) {}

  async authorizationUrl(checks: Checks): Promise<URL> {
    const parameters = await authorizationParameters(checks, "openid email profile");
    return client.buildAuthorizationUrl(await this.configuration(), { ...parameters, nonce: checks.nonce });
  }

  /** `claims` is all that the issuer said, for a caller that reads more than the profile. */
  async identify(answer: URL, checks: Checks): Promise<ProviderProfile & { claims: Record<string, unknown> }> {
    const tokens = await this.redeemCode(answer, checks);
    const configuration = await this.configuration();
    const idToken = tokens.claims();
    if (!idToken) throw new Error("The reply has no ID token.");
    const { entraTenantIds } = this.settings;
    if (entraTenantIds && !entraTenantIds.includes(textOf(idToken.tid)?.toLowerCase() ?? "")) {
      throw new Error("The ID token is from a directory that is not among the provider's ENTRA_TENANT_IDS.");
    }
    const complete = idToken.email !== undefined && verifiedFlag(idToken) !== undefined;
    const userInfo =
      complete || !configuration.serverMetadata().userinfo_endpoint
        ? undefined
        : await client.fetchUserInfo(configuration, tokens.access_token, idToken.sub).catch(ignoreWithheld);
    const claims = { ...idToken, ...userInfo };
    // `trustEmails` applies only if the provider does not say whether the email is verified. It never overrules a claim
    // that the email is unverified, whether that came in the ID token or in the user info.
    const trustEmails = this.settings.trustEmails && verifiedFlag(claims) !== false;
    return {
      openId: idToken.sub,
      ...vouchedEmail({ ...this.settings, trustEmails }, userInfo?.email === undefined ? idToken : userInfo),
      name: textOf(claims.name),
      avatar: textOf(claims.picture),
      accessToken: tokens.access_token,
      claims,
    };
  }

  /** An issuer lists the methods of all its clients, and may take only one from ours. The one that works is kept. */
  private async redeemCode(answer: URL, checks: Checks): ReturnType<typeof client.authorizationCodeGrant> {
    const expected = {
      expectedState: checks.state,
      expectedNonce: checks.nonce,
      pkceCodeVerifier: checks.codeVerifier,
    };
    const swapped = !this.swapped;
    try {
      return await client.authorizationCodeGrant(await this.configuration(), answer, expected);
    } catch (error) {
      if (this.settings.clientAuth || !isClientRefused(error)) throw error;
      const other = await this.discover(swapped);
      const tokens = await client.authorizationCodeGrant(other, answer, expected).catch((again: unknown) => {
        // If the issuer refuses both attempts, its first answer names the cause.
        throw isClientRefused(again) || again instanceof client.ResponseBodyError ? error : again;
      });
      this.swapped = swapped;
      this.discovered = { configuration: Promise.resolve(other), until: Date.now() + DISCOVERY_LIFETIME_MS };
      return tokens;
    }
  }

  /**
   * Returns the issuer's configuration. It is discovered on first use, so that an issuer's outage cannot keep the
   * server from starting. A failed discovery is not cached.
   */
  private configuration(): Promise<client.Configuration> {
    if (!this.discovered || this.discovered.until <= Date.now()) {
      const configuration = this.discover(this.swapped).catch((error: unknown) => {
        this.discovered = undefined;
        throw error;
      });
      this.discovered = { configuration, until: Date.now() + DISCOVERY_LIFETIME_MS };
    }
    return this.discovered.configuration;
  }

  private discover(swapped: boolean): Promise<client.Configuration> {
    const { issuer, clientId } = this.settings;
    // Unless told to, the library trusts TLS and skips the ID token's signature.
    const execute = [client.enableNonRepudiationChecks];
    // The settings allow http on loopback only.
    if (issuer.startsWith("http:")) execute.push(client.allowInsecureRequests);
    return client.discovery(new URL(issuer), clientId, undefined, secretAuthentication(this.settings, swapped), {
      execute,
      [client.customFetch]: this.fetch,
    });
  }
}
