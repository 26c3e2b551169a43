import { randomUUID } from "node:crypto";
import { rootCertificates } from "node:tls";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { SsoProtocol } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { advanceClock, MINUTE } from "../../support/clock.js";
import { failureOf, outcomeOf, tally, times } from "../../support/failures.js";
import { startTenantry } from "../../support/tenantry.js";
import { listen } from "../oauth/loopback.js";
import { codeOf, post } from "./scripted-saml.js";
import { hasSimpleSamlPhp, startSimpleSamlPhp } from "./simplesamlphp.js";
import { useCompanies } from "./support.js";

describe.skipIf(!hasSimpleSamlPhp)("a workspace's sign-on by SAML, against SimpleSAMLphp", () => {
  const { t, company, connect } = useCompanies({ TENANTRY_OAUTH_FLOW_LIFETIME: "1h" });
  let idp;
  let acme;
  const asXml = async () => ({ case: "metadataXml", value: await idp.metadata() });
  const person = (more = {}, at = acme) => ({ uid: randomUUID(), mail: at.email(), ...more });

  async function samlCompany(provider = asXml) {
    return await connect(await company(), SsoProtocol.SAML, idp, (connection) => {
      idp.register(connection);
      return provider();
    });
  }

  /** The provider is asked in another service's name, or for another address, and signs what it is asked. */
  const rewriting = (from, to) => (address) => {
    const url = new URL(address);
    const xml = inflateRawSync(Buffer.from(url.searchParams.get("SAMLRequest"), "base64")).toString();
    url.searchParams.set("SAMLRequest", deflateRawSync(xml.replace(from, to)).toString("base64"));
    return url.href;
  };

  /** The sign-in is refused, and the test and the audit log give the cause. Returns the owner's message. */
  async function expectRefused(user, cause, at = acme) {
    expect(await outcomeOf(at.signIn(user))).toBe("PROVIDER_REFUSED");
    expect(await at.last("sign_in_failed")).toMatchObject({ cause });
    const { passed, problem } = await at.test(user);
    expect({ passed, cause: problem.cause }).toEqual({ passed: false, cause });
    expect(await at.last("tested")).toEqual({ passed: false, cause, message: problem.message });
    expect(await t.database.query("select from accounts where email = $1", [user.mail])).toEqual([]);
    return problem.message;
  }

  beforeAll(async () => {
    idp = await startSimpleSamlPhp();
    acme = await samlCompany();
  });
  beforeEach(() => {
    idp.useKey("first");
    idp.register(acme.connection);
  });
  afterAll(() => idp?.stop());

  test("a person joins at the first sign-in, and is known by their id from then on", async () => {
    const ann = person({ givenName: "Ann", sn: "Lée" });
    const first = await acme.signIn(ann);
    expect(first).toMatchObject({ email: ann.mail, name: "Ann Lée", tenantId: acme.tenantId });
    expect((await first.tenants.getTenant({})).role).toBe("normal");
    expect((await acme.signIn({ ...ann, mail: acme.email() })).id).toBe(first.id);
  });

  test("an assertion with 240 groups signs in", async () => {
    const groups = times(240, (index) => `CN=Group ${index},OU=Groups,DC=acme,DC=example`);
    expect(await outcomeOf(acme.signIn(person({ groups })))).toBe("OK");
  });

  test("each connection has its own audience, and publishes it", async () => {
    const { entityId, callbackUrl, issuer, certificates } = acme.connection;
    expect({ issuer, certificates: certificates.length }).toEqual({ issuer: idp.entityId, certificates: 1 });
    const metadata = await (await fetch(entityId)).text();
    expect(metadata).toContain(`entityID="${entityId}"`);
    expect(metadata).toContain(`Location="${callbackUrl}"`);
    expect((await fetch(entityId.replace(acme.connection.id, randomUUID()))).status).toBe(404);
  });

  test.each([
    ["only the response is signed", { "saml20.sign.assertion": false }],
    ["only the assertion is signed", { "saml20.sign.response": false }],
    ["the id is transient", { NameIDFormat: "urn:oasis:names:tc:SAML:2.0:nameid-format:transient" }],
  ])("it works when %s", async (_, options) => {
    idp.register(acme.connection, options);
    const ann = person();
    expect((await acme.signIn(ann)).id).toBe((await acme.signIn(ann)).id);
  });

  test("the email may be the id, Entra ID's claim, or an attribute that the owner names", async () => {
    const [byId, byClaim, byName] = times(3, () => acme.email());
    expect((await acme.signIn({ uid: byId })).email).toBe(byId);
    const claim = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims/emailaddress";
    expect((await acme.signIn({ uid: randomUUID(), [claim]: byClaim })).email).toBe(byClaim);
    await acme.update({ emailAttribute: "workMail" });
    expect((await acme.signIn(person({ workMail: byName }))).email).toBe(byName);
    await acme.update({ emailAttribute: "" });
  });

  test("where the id is the address, it follows a change of address and stays behind for the next holder", async () => {
    const [old, renamed] = times(2, () => acme.email());
    const { id } = await acme.signIn({ uid: old });
    await t.root.admin.setAccountEmail({ accountId: id, email: renamed });
    // It may still be the same person, who must not become a second member unasked.
    expect(await outcomeOf(acme.signIn({ uid: old }))).toBe("SSO_NOT_ADMITTED");
    await t.invite(acme.owner, old);
    expect((await acme.signIn({ uid: old })).id).not.toBe(id);
    expect((await acme.signIn({ uid: renamed })).id).toBe(id);
  });

  test("a missing email is named, with what was sent", async () => {
    expect(await expectRefused({ uid: randomUUID(), department: "Sales" }, "missing_email")).toContain(
      "uid, department",
    );
  });

  test("an unsigned response is refused", async () => {
    idp.register(acme.connection, { "saml20.sign.assertion": false, "saml20.sign.response": false });
    await expectRefused(person(), "unsigned");
  });

  test("a response that was changed after signing is refused", async () => {
    const mail = acme.email();
    const response = (xml) => xml.replace(`x${mail}`, mail);
    expect(await expectRefused(person({ mail: `x${mail}`, response }), "certificate")).toContain("changed after");
  });

  test("an unsigned assertion beside the signed one is refused", async () => {
    idp.register(acme.connection, { "saml20.sign.response": false });
    const response = (xml) =>
      xml.replace(
        /<saml:Assertion.*<\/saml:Assertion>/s,
        (one) => one.replace(/<ds:Signature.*<\/ds:Signature>/s, "") + one,
      );
    await expectRefused(person({ response }), "malformed");
  });

  test("a response for another audience is refused", async () => {
    const { entityId, callbackUrl } = acme.connection;
    idp.register({ entityId: "urn:example:other", callbackUrl });
    const message = await expectRefused(person({ request: rewriting(entityId, "urn:example:other") }), "audience");
    expect(message).toBe(`The assertion is meant for "urn:example:other". Set the audience to ${entityId}.`);
  });

  test("a response for another callback is refused, also with its unsigned destination mended", async () => {
    const { entityId, callbackUrl } = acme.connection;
    const elsewhere = `${t.httpUrl}/elsewhere`;
    idp.register({ entityId, callbackUrl: elsewhere }, { "saml20.sign.response": false });
    const user = person({ request: rewriting(callbackUrl, elsewhere), action: callbackUrl });
    await expectRefused(user, "recipient");
    const response = (xml) => xml.replace(`Destination="${elsewhere}"`, `Destination="${callbackUrl}"`);
    await expectRefused({ ...user, response }, "recipient");
  });

  test("a response from another issuer with the same key is refused", async () => {
    idp.useKey("first", undefined, "urn:example:impostor");
    expect(await expectRefused(person(), "issuer")).toContain("urn:example:impostor");
  });

  test("a response works once, also in parallel and on another replica", async () => {
    const replica = await startTenantry({ beside: t, env: { ...t.environment, TENANTRY_WEB_URL: t.httpUrl } });
    const ann = person();
    const { authorizationUrl, flowToken } = await acme.begin();
    const form = await idp.authorize(authorizationUrl, ann);
    const posts = await Promise.all(times(6, () => post(form)));
    expect(posts.map(({ status }) => status).sort()).toEqual([303, 400, 400, 400, 400, 400]);
    const code = new URL(posts.find(({ status }) => status === 303).headers.get("location")).searchParams.get("code");
    const completions = times(6, (index) =>
      (index % 2 ? t : replica).anonymous.sso.completeSsoLogin({ flowToken, code }),
    );
    expect(await tally(completions)).toEqual({ OK: 1, TOKEN_INVALID: 5 });
    await replica.stop();

    const old = Buffer.from(form.SAMLResponse, "base64").toString();
    expect(await outcomeOf(acme.signIn({ ...ann, response: () => old }))).toBe("PROVIDER_REFUSED");
    expect(await acme.last("sign_in_failed")).toMatchObject({ cause: "request_mismatch" });
  });

  test("an old assertion in a new unsigned envelope is refused", async () => {
    idp.register(acme.connection, { "saml20.sign.response": false });
    const ann = person();
    const assertion = /<saml:Assertion.*<\/saml:Assertion>/s;
    let old;
    function keep(xml) {
      [old] = assertion.exec(xml);
      return xml;
    }
    await acme.signIn({ ...ann, response: keep });
    expect(await outcomeOf(acme.signIn({ ...ann, response: (xml) => xml.replace(assertion, () => old) }))).toBe(
      "PROVIDER_REFUSED",
    );
    expect(await acme.last("sign_in_failed")).toMatchObject({ cause: "request_mismatch" });
  });

  test("a response that has lost its relay state, or that goes to another connection, is turned away", async () => {
    const form = await idp.authorize((await acme.begin()).authorizationUrl, person());
    expect((await post({ ...form, RelayState: "" })).status).toBe(400);
    expect((await post({ ...form, action: form.action.replace(acme.connection.id, randomUUID()) })).status).toBe(400);
    expect(await codeOf(form)).toBeTruthy();
  });

  test.each([
    ["has a DTD", (xml) => `<!DOCTYPE r [<!ENTITY e "x">]>${xml}`],
    ["is over 128 KiB", (xml) => xml + " ".repeat(128 * 1024)],
    ["has over 1000 elements", (xml) => xml.replace("<samlp:Status>", `${"<a/>".repeat(1000)}$&`)],
    [
      "has over 4000 attributes",
      (xml) => xml.replace("<samlp:Status>", `${'<a b="" c="" d="" e="" f=""/>'.repeat(800)}$&`),
    ],
    ["is not well-formed", () => "<a><b></a"],
    ["is not well-formed", () => ""],
  ])("a response that %s is refused", async (problem, response) => {
    expect(await expectRefused(person({ response }), "malformed")).toContain(problem);
  });

  test("a form past 256 KiB is not read", async () => {
    const form = { action: acme.connection.callbackUrl, RelayState: "x", SAMLResponse: "A".repeat(256 * 1024) };
    expect((await post(form)).status).toBe(413);
  });

  test.each([
    ["has a DTD", (xml) => xml.replace(/<md:Entity/, '<!DOCTYPE r [<!ENTITY e "x">]>$&')],
    ["at most 262144 characters", (xml) => xml + " ".repeat(256 * 1024)],
    ["not well-formed", () => "https://idp.example/metadata"],
    ["exactly one identity provider", (xml) => xml.replaceAll("IDPSSODescriptor", "SPSSODescriptor")],
    ["exactly one identity provider", () => "<IDPSSODescriptor/>"],
    ["signing certificates", (xml) => xml.replaceAll('use="signing"', 'use="encryption"')],
    ["not X.509", (xml) => xml.replace("<ds:X509Certificate>", "$&AAAA")],
    ["an https URL", (xml) => xml.replaceAll(idp.url, "http://idp.example")],
  ])("metadata is refused with: %s", async (problem, change) => {
    const update = acme.update({ provider: { case: "metadataXml", value: change(await idp.metadata()) } });
    await expect(update).rejects.toThrow(problem);
    expect(await failureOf(update)).toMatchObject({ reason: "INVALID_FIELD", field: "metadata_xml" });
  });

  test("a certificate rolls over with no outage when metadata with both is given first", async () => {
    const own = await samlCompany();
    const ann = person({}, own);
    const before = await own.signIn(ann);
    idp.useKey("second");
    await expectRefused(person({}, own), "certificate", own);

    idp.useKey("first", "second");
    expect((await own.update({ provider: await asXml() })).certificates).toHaveLength(2);
    expect((await own.signIn(ann)).id).toBe(before.id);
    idp.useKey("second");
    expect((await own.signIn(ann)).id).toBe(before.id);
    await own.update({ provider: await asXml() });
    expect(await outcomeOf(before.tenants.getTenant({}))).toBe("OK");
    idp.useKey("first");
    await expectRefused(person({}, own), "certificate", own);
  });

  test("of many certificates in the metadata, the one that the response names is used", async () => {
    const others = rootCertificates.slice(0, 3).map((pem) => pem.replace(/-----.*?-----/g, ""));
    const keys = others.map(
      (one) => `<md:KeyDescriptor><ds:X509Certificate>${one}</ds:X509Certificate></md:KeyDescriptor>`,
    );
    const value = (await idp.metadata()).replace("<md:KeyDescriptor", `${keys.join("")}$&`);
    const own = await samlCompany(async () => ({ case: "metadataXml", value }));
    expect(own.connection.certificates).toHaveLength(4);
    expect(await outcomeOf(own.signIn(person({}, own)))).toBe("OK");
  });

  test("with a metadata URL it rolls over unattended, and the last certificates serve while the URL fails", async () => {
    let up = true;
    const mirror = await listen(async (_, response) =>
      up ? response.end(await idp.metadata()) : response.writeHead(503).end(),
    );
    const own = await samlCompany(async () => ({ case: "metadataUrl", value: mirror.url }));
    const ann = person({}, own);
    const { id } = await own.signIn(ann);
    idp.useKey("second");
    expect((await own.signIn(ann)).id).toBe(id);
    expect((await own.last("updated")).certificates).not.toEqual([own.connection.certificates[0].fingerprint]);
    up = false;
    expect((await own.signIn(ann)).id).toBe(id);
    idp.useKey("first");
    await expectRefused(person({}, own), "certificate", own);
    mirror.stop();
  });

  // Last, since the clock stays ahead.
  test("a response is good for the provider's five minutes and two more, and then the clock is named", async () => {
    await advanceClock(6 * MINUTE);
    await acme.signIn(person());
    await advanceClock(2 * MINUTE);
    expect(await expectRefused(person(), "clock")).toContain("was issued at");
  });
});
