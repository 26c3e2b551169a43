import { createHash, generateKeyPairSync, randomUUID, sign } from "node:crypto";
import { inflateRawSync } from "node:zlib";

const SAML = "urn:oasis:names:tc:SAML:2.0";
const DSIG = "http://www.w3.org/2000/09/xmldsig#";
const C14N = "http://www.w3.org/2001/10/xml-exc-c14n#";
const SCHEMA = "http://www.w3.org/2001/XMLSchema";

export const inputIn = (html, name) =>
  (new RegExp(`name="${name}"\\s+value="([^"]*)"`).exec(html)?.[1] ?? "").replaceAll("&amp;", "&");

/** Posts a provider's form to its callback, as a browser would. */
export function post({ action, ...fields }) {
  return fetch(action, { method: "POST", body: new URLSearchParams(fields), redirect: "manual" });
}

export async function codeOf(form) {
  return new URL((await post(form)).headers.get("location")).searchParams.get("code");
}

/** A self-signed X.509 certificate in base64. Node can read certificates but not write them. */
function certificateOf({ publicKey, privateKey }) {
  function der(tag, ...parts) {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    const length = body.length < 128 ? [body.length] : [0x82, body.length >> 8, body.length & 255];
    return Buffer.concat([Buffer.from([tag, ...length]), body]);
  }
  const sha256WithRsa = Buffer.from("300d06092a864886f70d01010b0500", "hex");
  const name = der(0x30, der(0x31, der(0x30, der(0x06, [0x55, 4, 3]), der(0x0c, "provider"))));
  const validity = der(0x30, der(0x17, "200101000000Z"), der(0x17, "490101000000Z"));
  const key = publicKey.export({ type: "spki", format: "der" });
  const body = der(0x30, der(0x02, [1]), sha256WithRsa, name, validity, name, key);
  return der(0x30, body, sha256WithRsa, der(0x03, [0], sign("sha256", body, privateKey))).toString("base64");
}

/** An element in canonical form, provided that namespaces come first and the other attributes are in order. */
function element(name, attributes, ...content) {
  const written = Object.entries(attributes).flatMap(([key, value]) => (value ? ` ${key}="${value}"` : []));
  return `<${name}${written.join("")}>${content.join("")}</${name}>`;
}

/** A SAML provider that needs no other program. It has no server: a test reads its requests, and posts its answers. */
export function scriptedSaml() {
  const keys = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const keyInfo = element("KeyInfo", {}, element("X509Data", {}, element("X509Certificate", {}, certificateOf(keys))));
  const issuer = element("Issuer", {}, "urn:example:scripted");
  const signInUrl = "http://127.0.0.1/sign-in?app=1&realm=a%20b";

  function signatureOf(id, xml) {
    const using = (name, Algorithm) => element(name, { Algorithm });
    const reference = element(
      "Reference",
      { URI: `#${id}` },
      element("Transforms", {}, using("Transform", `${DSIG}enveloped-signature`), using("Transform", C14N)),
      using("DigestMethod", "http://www.w3.org/2001/04/xmlenc#sha256"),
      element("DigestValue", {}, createHash("sha256").update(xml).digest("base64")),
    );
    const method = using("SignatureMethod", "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256");
    const info = element("SignedInfo", { xmlns: DSIG }, using("CanonicalizationMethod", C14N), method, reference);
    const value = sign("sha256", Buffer.from(info), keys.privateKey).toString("base64");
    return element("Signature", { xmlns: DSIG }, info, element("SignatureValue", {}, value), keyInfo);
  }

  /** A response with a signed assertion, in base64. Without a `requestId`, nobody asked for it. */
  function respond({ entityId, callbackUrl, requestId = "" }, { nameId, sessionEnd = "", ...attributes }) {
    const [ID, IssueInstant] = [`_${randomUUID()}`, new Date().toISOString()];
    const NotOnOrAfter = new Date(Date.now() + 300_000).toISOString();
    const confirmation = element(
      "SubjectConfirmation",
      { Method: `${SAML}:cm:bearer` },
      element("SubjectConfirmationData", { InResponseTo: requestId, NotOnOrAfter, Recipient: callbackUrl }),
    );
    const typed = { "xmlns:xsi": `${SCHEMA}-instance`, "xsi:type": "xs:string" };
    const statements = Object.entries(attributes).map(([Name, values]) =>
      element("Attribute", { Name }, ...[values].flat().map((value) => element("AttributeValue", typed, value))),
    );
    const assertion = element(
      "Assertion",
      { xmlns: `${SAML}:assertion`, ID, IssueInstant, Version: "2.0" },
      issuer,
      element("Subject", {}, element("NameID", {}, nameId), confirmation),
      element("Conditions", { NotOnOrAfter }, element("AudienceRestriction", {}, element("Audience", {}, entityId))),
      element("AuthnStatement", { AuthnInstant: IssueInstant, SessionNotOnOrAfter: sessionEnd }),
      element("AttributeStatement", {}, ...statements),
    );
    // Okta and Keycloak declare this namespace on every value. Canonical form leaves it out.
    const signed = assertion
      .replace(issuer, () => issuer + signatureOf(ID, assertion))
      .replaceAll("<AttributeValue", `$& xmlns:xs="${SCHEMA}"`);
    const status = element("Status", {}, element("StatusCode", { Value: `${SAML}:status:Success` }));
    const root = { xmlns: `${SAML}:protocol`, ID: `${ID}-r`, InResponseTo: requestId, IssueInstant, Version: "2.0" };
    return Buffer.from(element("Response", root, status, signed)).toString("base64");
  }

  /** The request that a browser would bring from `authorizationUrl`, by whichever binding. */
  async function receive(authorizationUrl) {
    if (authorizationUrl.startsWith(signInUrl.split("?")[0])) {
      const query = new URL(authorizationUrl).searchParams;
      const xml = inflateRawSync(Buffer.from(query.get("SAMLRequest"), "base64")).toString();
      return { xml, RelayState: query.get("RelayState") };
    }
    const html = await (await fetch(authorizationUrl)).text();
    const xml = Buffer.from(inputIn(html, "SAMLRequest"), "base64").toString();
    return { xml, RelayState: inputIn(html, "RelayState") };
  }

  /** Returns the form that the provider's last page would post. `user` has a `nameId`, and attributes by name. */
  async function authorize(authorizationUrl, user) {
    const { xml, RelayState } = await receive(authorizationUrl);
    const [requestId, callbackUrl, entityId] = [/ ID="(.*?)"/, /ServiceURL="(.*?)"/, /Issuer.*?>(.*?)</].map(
      (pattern) => pattern.exec(xml)[1],
    );
    return { action: callbackUrl, RelayState, SAMLResponse: respond({ entityId, callbackUrl, requestId }, user) };
  }

  return {
    signInUrl,
    respond,
    authorize,
    metadata({ bindings = ["HTTP-POST", "HTTP-Redirect"], WantAuthnRequestsSigned = "", signInAt = signInUrl } = {}) {
      const Location = signInAt.replace("&", "&amp;");
      const provider = element(
        "IDPSSODescriptor",
        { WantAuthnRequestsSigned },
        element("KeyDescriptor", { use: "signing" }, keyInfo),
        ...bindings.map((one) => element("SingleSignOnService", { Binding: `${SAML}:bindings:${one}`, Location })),
      );
      const value = element(
        "EntityDescriptor",
        { xmlns: `${SAML}:metadata`, entityID: "urn:example:scripted" },
        provider,
      );
      return { case: "metadataXml", value };
    },
    async roundTrip(starting, user) {
      const { authorizationUrl, flowToken } = await starting;
      return { flowToken, code: await codeOf(await authorize(authorizationUrl, user)) };
    },
  };
}
