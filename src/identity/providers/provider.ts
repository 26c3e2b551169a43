import * as client from "openid-client";

/** The values that tie a provider's answer to the one flow that asked for it. */
export interface Checks {
  redirectUri: string;
  state: string;
  nonce: string;
  codeVerifier: string;
}

/** What a provider says about the person who signed in. */
export interface ProviderProfile {
  openId: string;
  /** The email as the provider spells it. It is set only if the provider vouches for it. */
  verifiedEmail: string | undefined;
  /** A sentence for the person, where verifying the email at the provider would not help. */
  whyNoEmail?: string;
  name: string | undefined;
  avatar: string | undefined;
  accessToken: string;
}

export interface Provider {
  authorizationUrl(checks: Checks): Promise<URL>;
  /** `answer` is the callback URL with the provider's query. */
  identify(answer: URL, checks: Checks): Promise<ProviderProfile>;
}

export async function authorizationParameters(checks: Checks, scope: string): Promise<Record<string, string>> {
  return {
    redirect_uri: checks.redirectUri,
    scope,
    state: checks.state,
    code_challenge: await client.calculatePKCECodeChallenge(checks.codeVerifier),
    code_challenge_method: "S256",
  };
}

/**
 * A `catch` for a request that only adds to what is known of a person. If the provider withholds the answer, a linked
 * identity still signs in.
 */
export function ignoreWithheld(error: unknown): undefined {
  const answer = error instanceof client.WWWAuthenticateChallengeError ? error.response : (error as Error).cause;
  if (answer instanceof Response && [401, 403, 404].includes(answer.status)) return undefined;
  throw error;
}
