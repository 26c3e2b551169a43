import { X509Certificate } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { recordEvent } from "../../core/events/record-event.js";
import { isLoopback } from "../../platform/connection-error.js";
import { OPERATOR } from "../../platform/db/transaction.js";
import { OutboundError } from "../../platform/outbound/outbound.js";
import type { IdentityContext } from "../context.js";
import { SsoConnectionEntity, type SsoConnectionRow } from "./entities.js";
import { certificateMessage } from "./messages.js";
import { asProblem, SsoProblem } from "./problem.js";
import { isProviderUrl } from "./protocol.js";
import { certificatesIn, elementsIn, parseXml } from "./saml-xml.js";

const BINDINGS = "urn:oasis:names:tc:SAML:2.0:bindings";
const MAX_CERTIFICATES = 10;
const MAX_URL_LENGTH = 2048;
const ENTITY_ID = /^[^\p{Cc}\p{Cs}]{1,1024}$/u;
// This is short because a sign-in waits for the refresh, and can go on with the stored certificates.
const REFRESH_TIMEOUT_MS = 2000;

type Metadata = Pick<
  SsoConnectionRow,
  "issuer" | "signInUrl" | "signInBinding" | "wantsSignedRequests" | "certificates"
>;

function refuse(problem: string): never {
  throw new SsoProblem("malformed", `The metadata ${problem}.`);
}

/** Throws `SsoProblem`. */
export function readMetadata(app: IdentityContext, xml: string): Metadata {
  const [provider, ...others] = elementsIn(parseXml(xml, "metadata"), "IDPSSODescriptor");
  if (!provider || others.length > 0) refuse("must describe exactly one identity provider (IDPSSODescriptor)");
  const issuer = provider.parentNode?.getAttribute("entityID") ?? "";
  if (!ENTITY_ID.test(issuer)) refuse("has no entityID of 1 to 1024 characters");
  const services = elementsIn(provider, "SingleSignOnService");
  const [byRedirect, byPost] = ["HTTP-Redirect", "HTTP-POST"].map((binding) =>
    services.find((service) => service.getAttribute("Binding") === `${BINDINGS}:${binding}`),
  );
  const location = (byRedirect ?? byPost)?.getAttribute("Location") ?? "";
  if (!isProviderUrl(location) || location.length > MAX_URL_LENGTH) {
    refuse("has no SingleSignOnService with the HTTP-Redirect or HTTP-POST binding and an https URL");
  }
  // A redirect does no more than a link, so a provider that takes one may share a host with the product.
  if (!byRedirect && isOwnHost(app, new URL(location))) {
    refuse("has only the HTTP-POST binding, at one of this application's own hosts");
  }
  const signing = elementsIn(provider, "KeyDescriptor").filter((key) => key.getAttribute("use") !== "encryption");
  const certificates = [...new Set(signing.flatMap(certificatesIn))];
  if (certificates.length < 1 || certificates.length > MAX_CERTIFICATES) {
    refuse(`must have 1 to ${MAX_CERTIFICATES} signing certificates`);
  }
  return {
    issuer,
    signInUrl: new URL(location).href,
    signInBinding: byRedirect ? "redirect" : "post",
    wantsSignedRequests: /^\s*(true|1)\s*$/.test(provider.getAttribute("WantAuthnRequestsSigned") ?? ""),
    certificates: certificates.map(wellFormed),
  };
}

/** Whether the settings name the URL's host. Cookies ignore ports, so a port counts only on loopback. */
function isOwnHost({ webUrl, settings }: IdentityContext, url: URL): boolean {
  const hostOf = ({ host, hostname }: URL): string => (isLoopback(hostname) ? host : hostname.replace(/\.$/, ""));
  const { oauthBaseUrl = webUrl, oauthReturnUrls, returnOrigins, corsOrigins, passkeyOrigins } = settings;
  const own = [webUrl, oauthBaseUrl, ...oauthReturnUrls, ...returnOrigins, ...corsOrigins, ...passkeyOrigins];
  return own.some((one) => hostOf(new URL(one)) === hostOf(url));
}

function wellFormed(certificate: string): string {
  try {
    return new X509Certificate(Buffer.from(certificate, "base64")).raw.toString("base64");
  } catch {
    refuse("has a certificate that is not X.509");
  }
}

/** Throws `SsoProblem`. */
export async function fetchMetadata(app: IdentityContext, url: string, timeoutMs: number): Promise<Metadata> {
  if (!isProviderUrl(url)) refuse("must be at an https URL");
  const response = await app.outbound.fetch(url, { timeoutMs }).catch((error: unknown) => {
    if (!(error instanceof OutboundError)) throw error;
    throw new SsoProblem("unreachable", `The metadata is out of reach. ${error.message}`);
  });
  if (!response.ok) throw new SsoProblem("unreachable", `The metadata's URL answered ${response.status}, not 200.`);
  return readMetadata(app, await response.text());
}

/** The certificates to trust now. The stored ones are used while the metadata's URL fails or names another provider. */
export async function currentCertificates(app: IdentityContext, connection: SsoConnectionRow): Promise<string[]> {
  const { id, tenantId, issuer, metadataUrl, certificates } = connection;
  if (!metadataUrl) return certificates;
  const read = await fetchMetadata(app, metadataUrl, REFRESH_TIMEOUT_MS).catch(asProblem);
  if (read instanceof SsoProblem || read.issuer !== issuer) return certificates;
  if (!isDeepStrictEqual({ ...connection, ...read }, { ...connection })) {
    await app.db.transaction(OPERATOR, async (tx) => {
      const unchanged = { id, updatedAt: connection.updatedAt };
      if ((await tx.em.nativeUpdate(SsoConnectionEntity, unchanged, { ...read, updatedAt: tx.now })) === 0) return;
      const [before, after] = [certificates, read.certificates].map((list) => ({
        certificates: list.map((one) => certificateMessage(one).fingerprint),
      }));
      recordEvent(tx, { type: "sso_connection.updated", tenantId, target: ["sso_connection", id], before, after });
    });
  }
  return read.certificates;
}
