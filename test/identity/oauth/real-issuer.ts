import { randomUUID } from "node:crypto";
import { exportJWK, generateKeyPair } from "jose";
import Provider from "oidc-provider";
import { cookieJar } from "../../support/browser.js";
import { CLIENT, listen, visit } from "./loopback.js";

export function oidcUser(email, more = {}) {
  return { sub: randomUUID(), email, email_verified: true, ...more };
}

// Making an RSA key takes longer than most tests, so the issuers of one process share one.
let keyPair;

/** A certified OpenID provider on loopback. It serves once `register` has named the callback. */
export async function startIssuer(configuration = {}) {
  const users = new Map();
  let handle;
  const server = await listen((request, response) => handle(request, response));
  keyPair ??= generateKeyPair("RS256", { extractable: true });
  const { privateKey } = await keyPair;
  const jwks = { keys: [await exportJWK(privateKey)] };

  return {
    ...server,
    /** By `sub`. A browser signs in as one of them by sending that in the x-user header. */
    users,
    register(callbackUrl) {
      const provider = new Provider(server.url, {
        clients: [{ client_id: CLIENT.id, client_secret: CLIENT.secret, redirect_uris: [callbackUrl] }],
        jwks,
        cookies: { keys: [randomUUID()] },
        claims: { openid: ["sub"], email: ["email", "email_verified"], profile: ["name", "picture"] },
        pkce: { required: () => true },
        ttl: { AccessToken: 3600, Grant: 3600, IdToken: 3600, Interaction: 3600, Session: 3600 },
        features: { devInteractions: { enabled: false } },
        findAccount: (_, accountId) => ({ accountId, claims: () => users.get(accountId) }),
        ...configuration,
      });
      const serve = provider.callback();
      // The issuer's own sign-in page: whoever the x-user header names agrees, and nobody declines.
      handle = async (request, response) => {
        if (!request.url.startsWith("/interaction/")) return serve(request, response);
        const accountId = request.headers["x-user"];
        if (!accountId) return provider.interactionFinished(request, response, { error: "access_denied" });
        const grant = new provider.Grant({ accountId, clientId: CLIENT.id });
        grant.addOIDCScope((await provider.interactionDetails(request, response)).params.scope);
        const result = { login: { accountId }, consent: { grantId: await grant.save() } };
        await provider.interactionFinished(request, response, result);
      };
    },
    /** Follows the issuer's redirects as a browser would. Returns the callback URL that they end at. */
    async authorize(authorizationUrl, user) {
      if (user) users.set(user.sub, user);
      const jar = cookieJar();
      let url = authorizationUrl;
      while (new URL(url).origin === server.url) {
        const response = await visit(url, { cookie: jar.header(), "x-user": user?.sub ?? "" });
        if (!response.headers.has("location")) throw new Error(await response.text());
        jar.keep(response.headers);
        url = new URL(response.headers.get("location"), url).href;
      }
      return url;
    },
  };
}
