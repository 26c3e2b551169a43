import { randomUUID } from "node:crypto";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { CLIENT, listen, sendJson } from "./loopback.js";

/** An issuer that misbehaves to order, as a certified one never would. */
export async function startScriptedIssuer() {
  const { publicKey, privateKey } = await generateKeyPair("RS256");
  const keys = [{ ...(await exportJWK(publicKey)), kid: "one" }];
  const sign = (claims, key = privateKey, alg = "RS256") =>
    new SignJWT(claims).setProtectedHeader({ alg, kid: "one" }).sign(key);
  /** By path: a request handler that takes the place of the honest answer. */
  const faults = new Map();
  const authorizations = [];
  let idToken;

  const server = await listen((request, response) => {
    if (request.url === "/token") authorizations.push(request.headers.authorization);
    if (request.url === "/token" && !request.headers.authorization && faults.has("secret in the body")) {
      return faults.get("secret in the body")(response);
    }
    if (faults.has(request.url)) return faults.get(request.url)(response);
    if (request.url === "/keys") return sendJson(response, { keys });
    if (request.url === "/token") {
      return sendJson(response, { access_token: randomUUID(), token_type: "Bearer", id_token: idToken });
    }
    sendJson(response, {
      issuer: server.url,
      authorization_endpoint: `${server.url}/authorize`,
      token_endpoint: `${server.url}/token`,
      userinfo_endpoint: `${server.url}/userinfo`,
      jwks_uri: `${server.url}/keys`,
      token_endpoint_auth_methods_supported: ["client_secret_basic", "client_secret_post"],
      // Offering the weak ones leaves their refusal to Tenantry.
      id_token_signing_alg_values_supported: ["RS256", "HS256", "none"],
    });
  });

  return {
    ...server,
    faults,
    /** The `authorization` header of each token request. */
    authorizations,
    sign,
    /** Until the faults are cleared, a token request with no Basic header gets this answer. */
    takeOnlyBasic: (status, body) => faults.set("secret in the body", (response) => sendJson(response, body, status)),
    /** `tokenOf` turns the claims of an honest ID token into the token to hand out. */
    async authorize(authorizationUrl, tokenOf) {
      const asked = new URL(authorizationUrl).searchParams;
      const iat = Math.floor(Date.now() / 1000);
      const sub = randomUUID();
      const person = { sub, email: `${sub}@example.com`, email_verified: true };
      const nonce = asked.get("nonce");
      idToken = await tokenOf({ ...person, iss: server.url, aud: CLIENT.id, nonce, iat, exp: iat + 300 });
      return `${asked.get("redirect_uri")}?${new URLSearchParams({ code: "code", state: asked.get("state") })}`;
    },
  };
}
