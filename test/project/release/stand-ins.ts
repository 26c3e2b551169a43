// The outside world of a recording: DNS, two identity providers, a webhook's receiver, and people's authenticators.
// Their keys are recorded with the scene, so that a test can play the same parties against a later release.
import { execFileSync } from "node:child_process";
import { hash, randomUUID, sign } from "node:crypto";
import { text } from "node:stream/consumers";
import { inflateRawSync } from "node:zlib";
import { TOTP } from "otpauth";
import { codeFrom, listen } from "../../identity/oauth/loopback.js";
import { startScriptedIssuer } from "../../identity/oauth/scripted-issuer.js";
import { startDns } from "../../support/dns.js";

export const WEB_URL = "https://id.example.com";

export async function startStandIns() {
  const deliveries = [];
  const receiver = await listen(async (request, response) => {
    deliveries.push({ path: request.url, headers: request.headers, body: await text(request) });
    response.writeHead(receiver.status).end();
  });
  receiver.status = 204;
  const [dns, issuer] = await Promise.all([startDns(), startScriptedIssuer()]);
  return {
    dns,
    issuer,
    receiver,
    deliveries,
    /** The addresses that end up in the database. */
    urls: { issuer: issuer.url, receiver: receiver.url },
    env: { TENANTRY_DNS_SERVERS: dns.address, TENANTRY_WEBHOOK_ALLOWED_NETWORKS: "127.0.0.1/32" },
    stop: () => [dns, issuer, receiver].map(({ stop }) => stop()),
  };
}

export const totpCode = (secret) => new TOTP({ secret }).generate();

const SAML = "urn:oasis:names:tc:SAML:2.0";
const DSIG = "http://www.w3.org/2000/09/xmldsig#";
const SAML_ISSUER = "urn:example:provider";

/** Makes a SAML provider's key, and metadata with its certificate. Only the recording needs this, and so openssl. */
export function newSamlProvider() {
  const request = "req -x509 -newkey rsa:2048 -nodes -days 3650 -subj /CN=provider -keyout -";
  const pem = execFileSync("openssl", request.split(" "), { encoding: "utf8", stdio: "pipe" });
  const [key, certificate] = pem.split("-----BEGIN CERTIFICATE-----");
  const metadataXml = `<EntityDescriptor xmlns="${SAML}:metadata" entityID="${SAML_ISSUER}">
    <IDPSSODescriptor protocolSupportEnumeration="${SAML}:protocol">
      <KeyDescriptor use="signing"><KeyInfo xmlns="${DSIG}"><X509Data>
        <X509Certificate>${certificate.replace(/-----.*|\s/g, "")}</X509Certificate>
      </X509Data></KeyInfo></KeyDescriptor>
      <SingleSignOnService Binding="${SAML}:bindings:HTTP-Redirect" Location="https://provider.example/sso"/>
    </IDPSSODescriptor></EntityDescriptor>`;
  return { key, metadataXml };
}

/** Writes an element in canonical form, with sorted attributes and an end tag, so that its text is what gets signed. */
function element(name, { xmlns, ...attributes }, ...children) {
  const pairs = [...(xmlns ? [["xmlns", xmlns]] : []), ...Object.entries(attributes).sort()];
  return `<${name}${pairs.map(([key, value]) => ` ${key}="${value}"`).join("")}>${children.join("")}</${name}>`;
}

function samlResponse(key, { entityId, callbackUrl }, InResponseTo, { subject, email }) {
  const [now, NotOnOrAfter] = [0, 300_000].map((ahead) => new Date(Date.now() + ahead).toISOString());
  const head = () => ({ ID: `_${randomUUID()}`, IssueInstant: now, Version: "2.0" });
  const own = { xmlns: `${SAML}:assertion`, ...head() };
  const confirmation = element("SubjectConfirmationData", { InResponseTo, NotOnOrAfter, Recipient: callbackUrl });
  const audience = element("AudienceRestriction", {}, element("Audience", {}, entityId));
  const assertion = (signature) =>
    element(
      "Assertion",
      own,
      element("Issuer", {}, SAML_ISSUER),
      signature,
      element(
        "Subject",
        {},
        element("NameID", { Format: `${SAML}:nameid-format:persistent` }, subject),
        element("SubjectConfirmation", { Method: `${SAML}:cm:bearer` }, confirmation),
      ),
      element("Conditions", { NotBefore: now, NotOnOrAfter }, audience),
      element("AuthnStatement", { AuthnInstant: now }),
      element("AttributeStatement", {}, element("Attribute", { Name: "mail" }, element("AttributeValue", {}, email))),
    );
  const canonical = { Algorithm: "http://www.w3.org/2001/10/xml-exc-c14n#" };
  const enveloped = { Algorithm: `${DSIG}enveloped-signature` };
  const signedInfo = element(
    "SignedInfo",
    { xmlns: DSIG },
    element("CanonicalizationMethod", canonical),
    element("SignatureMethod", { Algorithm: "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256" }),
    element(
      "Reference",
      { URI: `#${own.ID}` },
      element("Transforms", {}, element("Transform", enveloped), element("Transform", canonical)),
      element("DigestMethod", { Algorithm: "http://www.w3.org/2001/04/xmlenc#sha256" }),
      element("DigestValue", {}, hash("sha256", assertion(""), "base64")),
    ),
  );
  const value = element("SignatureValue", {}, sign("sha256", Buffer.from(signedInfo), key).toString("base64"));
  return element(
    "Response",
    { xmlns: `${SAML}:protocol`, ...head(), Destination: callbackUrl, InResponseTo },
    element("Status", {}, element("StatusCode", { Value: `${SAML}:status:Success` })),
    assertion(element("Signature", { xmlns: DSIG }, signedInfo, value)),
  );
}

/** Takes `user` through a company's provider and back. Returns the request that completes the flow. */
export async function visitProvider(
  { httpUrl, issuer },
  { connection, samlKey },
  { authorizationUrl, flowToken },
  user,
) {
  let code;
  if (samlKey) {
    const asked = new URL(authorizationUrl).searchParams;
    const [, requestId] = / ID="([^"]+)"/.exec(inflateRawSync(Buffer.from(asked.get("SAMLRequest"), "base64")));
    const SAMLResponse = btoa(samlResponse(samlKey, connection, requestId, user));
    const body = new URLSearchParams({ SAMLResponse, RelayState: asked.get("RelayState") });
    const callback = connection.callbackUrl.replace(WEB_URL, httpUrl);
    const { headers } = await fetch(callback, { method: "POST", body, redirect: "manual" });
    code = new URL(headers.get("location")).searchParams.get("code");
  } else {
    const tokenOf = (claims) => issuer.sign({ ...claims, sub: user.subject, email: user.email });
    code = await codeFrom((await issuer.authorize(authorizationUrl, tokenOf)).replace(WEB_URL, httpUrl));
  }
  return { flowToken, code };
}

export async function signOn(world, company, user) {
  const flow = await world.call("", "StartSsoLogin", { email: user.email });
  return await world.call("", "CompleteSsoLogin", await visitProvider(world, company, flow, user));
}
