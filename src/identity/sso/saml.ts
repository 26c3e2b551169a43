import { generateServiceProviderMetadata, SAML, SamlStatusError, ValidateInResponseTo } from "@node-saml/node-saml";
import type { IdentityContext } from "../context.js";
import type { Checks } from "../providers/provider.js";
import type { SsoConnectionRow } from "./entities.js";
import { quoted, SsoProblem } from "./problem.js";
import { type Assertion, connectionUrl, type Protocol } from "./protocol.js";
import { currentCertificates } from "./saml-metadata.js";
import { certificatesIn, type Element, elementsIn, parseXml, textOf } from "./saml-xml.js";

const CLOCK_SKEW_MS = 120_000;
// The library parses the whole response again for each certificate that it tries, and anyone can send a response.
const MAX_CERTIFICATES_TRIED = 2;
const BEARER = "urn:oasis:names:tc:SAML:2.0:cm:bearer";
const CLAIMS = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims";
const ENTRA_OBJECT_ID = "http://schemas.microsoft.com/identity/claims/objectidentifier";

/** The attributes' usual names, in lower case, best first. */
const USUAL = {
  email: ["email", "mail", "emailaddress", `${CLAIMS}/emailaddress`, "urn:oid:0.9.2342.19200300.100.1.3"],
  name: [
    "displayname",
    "http://schemas.microsoft.com/identity/claims/displayname",
    "urn:oid:2.16.840.1.113730.3.1.241",
    "name",
    "cn",
  ],
  givenName: ["givenname", "firstname", `${CLAIMS}/givenname`, "urn:oid:2.5.4.42"],
  familyName: ["sn", "surname", "lastname", `${CLAIMS}/surname`, "urn:oid:2.5.4.4"],
};

/** Tenantry's settings as a SAML service provider. It leaves the format of the Name ID to the identity provider. */
function serviceProviderOf(app: IdentityContext, id: string) {
  return {
    issuer: connectionUrl(app, id, "metadata"),
    callbackUrl: connectionUrl(app, id, "callback"),
    identifierFormat: null,
  };
}

export function ownMetadata(app: IdentityContext, connectionId: string): string {
  return generateServiceProviderMetadata({ ...serviceProviderOf(app, connectionId), wantAssertionsSigned: true });
}

function samlOf(app: IdentityContext, connection: SsoConnectionRow, checks: Checks, certificates: string[]): SAML {
  const requestId = `_${checks.nonce}`;
  // The library wants a cache of open requests. The flow's row serves as one that all replicas share: it is deleted
  // before this runs, so each request is answered only once.
  const lookUp = async (id: string | null): Promise<string | null> =>
    id === requestId ? new Date().toISOString() : null;
  return new SAML({
    ...serviceProviderOf(app, connection.id),
    entryPoint: connection.signInUrl,
    idpIssuer: connection.issuer,
    idpCert: certificates,
    // Only the redirect binding compresses its request.
    skipRequestCompression: connection.signInBinding === "post",
    disableRequestedAuthnContext: true,
    // The library still requires a signature on the response or the assertion, and reads only what it covers.
    wantAuthnResponseSigned: false,
    wantAssertionsSigned: false,
    acceptedClockSkewMs: CLOCK_SKEW_MS,
    validateInResponseTo: ValidateInResponseTo.always,
    generateUniqueId: () => requestId,
    cacheProvider: { saveAsync: async () => null, getAsync: lookUp, removeAsync: lookUp, consumeAsync: lookUp },
  });
}

export const saml: Protocol = {
  async authorizationUrl(app, connection, checks) {
    const library = samlOf(app, connection, checks, connection.certificates);
    if (connection.signInBinding === "redirect") return new URL(await library.getAuthorizeUrlAsync(checks.state, {}));
    // Clients only ever send the browser to a URL, so a page of Tenantry's posts the request for them.
    const { SAMLRequest } = await library.getAuthorizeMessageAsync(checks.state, {});
    const query = new URLSearchParams({ SAMLRequest: String(SAMLRequest), RelayState: checks.state });
    return new URL(`${connectionUrl(app, connection.id, "request")}?${query}`);
  },

  async verify(app, connection, checks, answer) {
    const response = parseXml(Buffer.from(answer, "base64").toString(), "response");
    const certificates = await currentCertificates(app, connection);
    const named = certificatesIn(response).filter((one) => certificates.includes(one));
    const tried = [...new Set(named.length > 0 ? named : certificates)].slice(0, MAX_CERTIFICATES_TRIED);
    const { profile } = await samlOf(app, connection, checks, tried)
      .validatePostResponseAsync({ SAMLResponse: answer })
      .catch((error: Error) => {
        throw problemOf(
          error,
          response,
          { ...connection, certificates },
          connectionUrl(app, connection.id, "metadata"),
        );
      });
    const signed = profile?.getAssertionXml?.();
    if (!signed) throw new SsoProblem("provider_error", "The provider's response signs nobody in.");
    const assertion = parseXml(signed, "response");
    requireAddressedTo(checks.redirectUri, response, assertion);
    return { ...personIn(assertion, connection.emailAttribute), sessionEndsAt: sessionEndIn(assertion) };
  },
};

/** Checks the response's Destination and the assertion's Recipient, which the library does not. */
function requireAddressedTo(callbackUrl: string, response: Element, assertion: Element): void {
  const recipients = elementsIn(assertion, "SubjectConfirmation")
    .filter((confirmation) => confirmation.getAttribute("Method") === BEARER)
    .flatMap((confirmation) => elementsIn(confirmation, "SubjectConfirmationData"))
    .map((data) => data.getAttribute("Recipient") ?? "");
  const named = [response.getAttribute("Destination") || callbackUrl, ...(recipients.length > 0 ? recipients : [""])];
  const other = named.find((address) => address !== callbackUrl);
  if (other === undefined) return;
  throw new SsoProblem(
    "recipient",
    `The response is addressed to ${quoted(other)}. Set the reply URL to ${callbackUrl}.`,
  );
}

function personIn(assertion: Element, emailAttribute: string): Assertion {
  const attributes = new Map(
    elementsIn(assertion, "Attribute").map((attribute) => [
      attribute.getAttribute("Name")?.toLowerCase(),
      textOf(elementsIn(attribute, "AttributeValue")[0]),
    ]),
  );
  const first = (names: string[]): string => names.map((name) => attributes.get(name)).find(Boolean) ?? "";
  const nameId = elementsIn(assertion, "NameID").find(({ parentNode }) => parentNode?.parentNode === assertion);
  // A transient id is new at each sign-in, so it identifies nobody.
  const subject = nameId?.getAttribute("Format")?.endsWith(":transient") ? "" : textOf(nameId);
  const email = emailAttribute
    ? first([emailAttribute.toLowerCase()])
    : first(USUAL.email) || (subject.includes("@") ? subject : "");
  if (!email) {
    const sent = `Its attributes are ${quoted([...attributes.keys()].join(", "))}`;
    const advice = `Have the provider send ${quoted(emailAttribute || "email")}, or name another as the email attribute.`;
    throw new SsoProblem("missing_email", `The assertion has no email. ${sent}. ${advice}`);
  }
  const name = first(USUAL.name) || `${first(USUAL.givenName)} ${first(USUAL.familyName)}`;
  // An email address that is used as the id is compared without regard to upper and lower case.
  const byNameId = !subject || subject.includes("@") ? (subject || email).toLowerCase() : subject;
  // Entra ID's Name ID is by default the user's principal name, which changes when they are renamed.
  const objectId = first([ENTRA_OBJECT_ID]);
  return objectId ? { subject: objectId, formerSubject: byNameId, email, name } : { subject: byNameId, email, name };
}

/** The earliest `SessionNotOnOrAfter` of the assertion, if it has one. */
function sessionEndIn(assertion: Element): number | undefined {
  const times = elementsIn(assertion, "AuthnStatement").flatMap((one) => one.getAttribute("SessionNotOnOrAfter") || []);
  if (times.length === 0) return undefined;
  // SAML's times are in UTC, but JavaScript would read one that has no zone as local time.
  const end = Math.min(...times.map((time) => Date.parse(/T[\d:.]+$/.test(time) ? `${time}Z` : time)));
  if (end > Date.now()) return end;
  const named = `The assertion's SessionNotOnOrAfter is ${quoted(times.join(", "))}`;
  if (Number.isNaN(end)) throw new SsoProblem("malformed", `${named}, which is not a time.`);
  throw new SsoProblem("clock", `${named}, which has passed at ${new Date().toISOString()}. Compare the clocks.`);
}

/** Explains why the library refused a response. `response` is unverified, and is used only for the message. */
function problemOf(error: Error, response: Element, connection: SsoConnectionRow, audience: string): SsoProblem {
  const { message } = error;
  const sent = (name: string): string => quoted(textOf(elementsIn(response, name).at(-1)));
  if (error instanceof SamlStatusError) {
    const status = elementsIn(response, "StatusCode").at(-1)?.getAttribute("Value");
    return new SsoProblem("provider_error", `The provider refused with ${quoted(status)}. Its own log says why.`);
  }
  if (/^(Subject)?InResponseTo/.test(message)) {
    return new SsoProblem("request_mismatch", "The response does not answer the request of this sign-in.");
  }
  if (elementsIn(response, "EncryptedAssertion").length > 0) {
    return new SsoProblem("malformed", "The assertion is encrypted. Switch that off at the provider.");
  }
  if (message === "Invalid signature") {
    if (elementsIn(response, "Signature").length === 0) {
      return new SsoProblem(
        "unsigned",
        "Neither the response nor its assertion is signed. Have the provider sign one.",
      );
    }
    const changed = certificatesIn(response).some((certificate) => connection.certificates.includes(certificate));
    const found = changed ? "was changed after it was signed" : "is not signed with a certificate in the metadata";
    return new SsoProblem(
      "certificate",
      `The response ${found}. If the provider has a new one, give its metadata again.`,
    );
  }
  if (/SAML issuer/.test(message)) {
    return new SsoProblem("issuer", `The response is from ${sent("Issuer")}, not from ${quoted(connection.issuer)}.`);
  }
  if (/^SAML assertion.* audience/i.test(message)) {
    return new SsoProblem(
      "audience",
      `The assertion is meant for ${sent("Audience")}. Set the audience to ${audience}.`,
    );
  }
  if (/^SAML assertion (expired|not yet valid)|^No valid subject confirmation/.test(message)) {
    const times = `was issued at ${quoted(response.getAttribute("IssueInstant"))}, and is not valid at ${new Date().toISOString()}`;
    return new SsoProblem("clock", `The response ${times}. The clocks may differ by 2 minutes at most.`);
  }
  return new SsoProblem("malformed", `The response does not follow SAML 2.0: ${quoted(message)}.`);
}
