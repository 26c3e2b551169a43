import * as client from "openid-client";
import { z } from "zod";
import type { GithubSettings } from "../../platform/config/oauth-providers.js";
import {
  authorizationParameters,
  type Checks,
  ignoreWithheld,
  type Provider,
  type ProviderProfile,
} from "./provider.js";

const USER = z.object({
  id: z.int(),
  login: z.string(),
  name: z.string().nullish(),
  avatar_url: z.string().nullish(),
});
const EMAILS = z.array(z.object({ email: z.string(), primary: z.boolean(), verified: z.boolean() }));

/** GitHub speaks plain OAuth 2.0: there is no ID token, so the person is read from its REST API. */
export class GithubProvider implements Provider {
  private readonly configuration: client.Configuration;

  constructor(
    private readonly settings: GithubSettings,
    fetch: client.CustomFetch,
  ) {
    const { url, apiUrl, clientId, clientSecret } = settings;
    const server = {
      issuer: url,
      authorization_endpoint: `${url}/login/oauth/authorize`,
      token_endpoint: `${url}/login/oauth/access_token`,
    };
    this.configuration = new client.Configuration(server, clientId, clientSecret);
    this.configuration[client.customFetch] = fetch;
    // The settings allow http on loopback only.
    if (url.startsWith("http:") || apiUrl.startsWith("http:")) client.allowInsecureRequests(this.configuration);
  }

  async authorizationUrl(checks: Checks): Promise<URL> {
    return client.buildAuthorizationUrl(this.configuration, await authorizationParameters(checks, "user:email"));
  }

  async identify(answer: URL, checks: Checks): Promise<ProviderProfile> {
    // No issuer was discovered to compare this with. The provider's own callback path prevents a mix-up.
    const withoutIssuer = new URL(answer);
    withoutIssuer.searchParams.delete("iss");
    const { access_token: accessToken } = await client.authorizationCodeGrant(this.configuration, withoutIssuer, {
      expectedState: checks.state,
      pkceCodeVerifier: checks.codeVerifier,
    });
    // The profile's own email may be hidden, and nothing there says whether it is verified.
    const [user, emails] = await Promise.all([
      this.get("/user", accessToken, USER),
      this.get("/user/emails?per_page=100", accessToken, EMAILS).catch(ignoreWithheld),
    ]);
    return {
      // A GitHub user name can pass to someone else, but the numeric id cannot.
      openId: String(user.id),
      verifiedEmail: emails?.find(({ primary, verified }) => primary && (verified || this.settings.trustEmails))?.email,
      whyNoEmail: emails ? undefined : "It withholds the list of emails: the GitHub app needs the right to read it.",
      name: user.name || user.login,
      avatar: user.avatar_url ?? undefined,
      accessToken,
    };
  }

  private async get<Body>(path: string, accessToken: string, shape: z.ZodType<Body>): Promise<Body> {
    const url = new URL(this.settings.apiUrl + path);
    const headers = new Headers({ accept: "application/vnd.github+json" });
    const response = await client.fetchProtectedResource(this.configuration, accessToken, url, "GET", null, headers);
    if (!response.ok) throw new Error(`GitHub answered ${response.status} for ${path}.`, { cause: response });
    const body = shape.safeParse(await response.json().catch(() => undefined));
    if (!body.success) throw new Error(`GitHub's answer for ${path} has an unexpected shape.`);
    return body.data;
  }
}
