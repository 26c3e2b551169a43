import { isIP } from "node:net";
import type { AuthenticationResponseJSON, RegistrationResponseJSON } from "@simplewebauthn/server";
import { z } from "zod";
import type { AccountRow } from "../../core/account/entities.js";
import { emailOf } from "../../core/account/lock-account.js";
import { failure, invalidField } from "../../platform/failure.js";
import type { IdentityContext } from "../context.js";
import type { FactorRow } from "./entities.js";
import { FLOW_MS } from "./flows.js";

/** Ed25519, ES256 and RS256. The library would add others on a newer Node, which a replica on Node 20 cannot verify. */
const ALGORITHMS = [-8, -7, -257];
// The library is imported where it is used, so that an install without passkeys does not pay for its memory.

// WebAuthn allows ids of up to 1,023 bytes.
const CREDENTIAL_ID = z.string().regex(/^[\w-]{1,1364}$/);
const CREDENTIAL = z.looseObject({ id: CREDENTIAL_ID, response: z.looseObject({ clientDataJSON: z.string() }) });

interface RelyingParty {
  /** The domain is empty on an install where passkeys cannot work. */
  domain: string;
  origins: string[];
}

/**
 * The domain and origins that passkeys are bound to. Browsers bind none to an IP address, so on loopback the name
 * `localhost` stands in.
 */
export function relyingParty({ webUrl, settings }: IdentityContext): RelyingParty {
  const url = new URL(webUrl);
  if (url.hostname === "127.0.0.1" || url.hostname === "[::1]") url.hostname = "localhost";
  const host = isIP(url.hostname) || url.hostname.startsWith("[") ? "" : url.hostname;
  return { domain: settings.passkeyDomain ?? host, origins: [url.origin, ...settings.passkeyOrigins] };
}

/**
 * Where only providers are on, removing someone at the provider must shut them out, so a passkey alone is not enough.
 */
export function isPasskeyLoginOn(app: IdentityContext): boolean {
  const { passkeyLogin, passwordLogin, codeLogin } = app.settings;
  return (passkeyLogin ?? (passwordLogin || codeLogin)) && relyingParty(app).domain !== "";
}

export interface Ceremony {
  challenge: string;
  /** JSON for the browser. */
  options: string;
}

export function passkeyInvalid(app: IdentityContext): Error {
  const message = `The passkey is unknown, or its answer is not for this challenge and a page at ${relyingParty(app).origins.join(" or ")}.`;
  return failure("PASSKEY_INVALID", message, { field: "passkey" });
}

/** Checks only the credential's basic shape. The library checks the rest when it verifies the credential. */
export function readCredential<Response extends AuthenticationResponseJSON | RegistrationResponseJSON>(
  json: string,
): Response {
  try {
    const credential: Response = JSON.parse(json);
    CREDENTIAL.parse(credential);
    return credential;
  } catch {
    throw invalidField("passkey", "must be the JSON of a PublicKeyCredential");
  }
}

function descriptorsOf(factors: FactorRow[]): { id: string }[] {
  return factors.flatMap(({ credentialId: id }) => (id ? { id } : []));
}

export async function creationCeremony(
  app: IdentityContext,
  account: AccountRow,
  factors: FactorRow[],
): Promise<Ceremony> {
  const { generateRegistrationOptions } = await import("@simplewebauthn/server");
  const options = await generateRegistrationOptions({
    rpID: relyingParty(app).domain,
    supportedAlgorithmIDs: ALGORITHMS,
    rpName: app.settings.productName,
    userID: Buffer.from(account.id),
    userName: emailOf(account),
    userDisplayName: account.name,
    timeout: FLOW_MS,
    excludeCredentials: descriptorsOf(factors),
    authenticatorSelection: { residentKey: "preferred", userVerification: "preferred" },
  });
  return { challenge: options.challenge, options: JSON.stringify(options) };
}

/** With no `factors` the passkey is the only proof, so it must name its account and verify its holder. */
export async function requestCeremony(app: IdentityContext, factors?: FactorRow[]): Promise<Ceremony> {
  const { generateAuthenticationOptions } = await import("@simplewebauthn/server");
  const options = await generateAuthenticationOptions({
    rpID: relyingParty(app).domain,
    timeout: FLOW_MS,
    allowCredentials: factors && descriptorsOf(factors),
    userVerification: factors ? "preferred" : "required",
  });
  return { challenge: options.challenge, options: JSON.stringify(options) };
}

export async function verifyCreation(
  app: IdentityContext,
  response: RegistrationResponseJSON,
  expectedChallenge: string,
): Promise<Pick<FactorRow, "credentialId" | "publicKey" | "counter">> {
  const { verifyRegistrationResponse } = await import("@simplewebauthn/server");
  const { decodeAttestationObject } = await import("@simplewebauthn/server/helpers");
  const { domain: expectedRPID, origins: expectedOrigin } = relyingParty(app);
  try {
    // No certificates are asked for, and the library would fetch the revocation lists that they name.
    const attestation = decodeAttestationObject(Buffer.from(response.response.attestationObject, "base64url"));
    if (["none", "packed"].includes(attestation.get("fmt")) && !attestation.get("attStmt").get("x5c")) {
      const expected = { expectedChallenge, expectedOrigin, expectedRPID, requireUserVerification: false };
      const { registrationInfo } = await verifyRegistrationResponse({
        response,
        supportedAlgorithmIDs: ALGORITHMS,
        ...expected,
      });
      if (registrationInfo?.credential.id === response.id) {
        const { id, publicKey, counter } = registrationInfo.credential;
        return { credentialId: id, publicKey: Buffer.from(publicKey).toString("base64url"), counter };
      }
    }
  } catch {
    // The library throws for anything that does not verify. Its error is dropped, because the message repeats the
    // input.
  }
  throw passkeyInvalid(app);
}

/** Returns the passkey's new signature count, or undefined if the answer does not verify. */
export async function verifyAssertion(
  app: IdentityContext,
  response: AuthenticationResponseJSON,
  { accountId, publicKey, counter }: FactorRow,
  expected: { expectedChallenge: string; requireUserVerification: boolean },
): Promise<number | undefined> {
  const { verifyAuthenticationResponse } = await import("@simplewebauthn/server");
  const { domain: expectedRPID, origins: expectedOrigin } = relyingParty(app);
  const { userHandle } = response.response;
  if (userHandle && userHandle !== Buffer.from(accountId).toString("base64url")) return undefined;
  const credential = { id: response.id, publicKey: Buffer.from(publicKey ?? "", "base64url"), counter };
  return await verifyAuthenticationResponse({ response, credential, expectedOrigin, expectedRPID, ...expected }).then(
    ({ verified, authenticationInfo }) => (verified ? authenticationInfo.newCounter : undefined),
    () => undefined,
  );
}
