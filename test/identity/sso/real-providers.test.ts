import { randomUUID } from "node:crypto";
import { describe, expect, test } from "vitest";
import { SsoProtocol } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { isDisowned } from "../../../src/identity/sso/oidc.js";
import { outcomeOf, times } from "../../support/failures.js";
import { rolesIn } from "../../support/workspaces.js";
import { codeFrom, visit } from "../oauth/loopback.js";
import { oidcUser } from "../oauth/real-issuer.js";
import { codeOf, post, scriptedSaml } from "./scripted-saml.js";
import { useCompanies } from "./support.js";

const PRODUCT = "https://product.example/signed-in";
const { t, company, connect, oidcCompany } = useCompanies({ TENANTRY_OAUTH_RETURN_URLS: PRODUCT });
const idp = scriptedSaml();
const samlCompany = async (metadata = {}) =>
  connect(await company(), SsoProtocol.SAML, idp, () => idp.metadata(metadata));
const person = (at, more = {}) => ({ nameId: randomUUID(), email: at.email(), ...more });
const locationOf = (response) => response.headers.get("location");

describe("SAML metadata", () => {
  test("with only the HTTP-POST binding gives a page that posts the request, and shows its query as text", async () => {
    const acme = await samlCompany({ bindings: ["HTTP-POST"] });
    const ann = person(acme);
    expect((await acme.signIn(ann)).email).toBe(ann.email);
    const url = new URL((await acme.begin()).authorizationUrl);
    url.searchParams.set("SAMLRequest", '"><b>');
    const html = await (await fetch(url)).text();
    expect(html).toContain(`<form method="post" action="${idp.signInUrl.replace("&", "&#38;")}">`);
    expect(html).not.toContain("<b>");
  });

  test("with only the HTTP-POST binding posts for a waiting flow of that connection alone, and not as Tenantry", async () => {
    const [acme, other] = await Promise.all(times(2, () => samlCompany({ bindings: ["HTTP-POST"] })));
    const { authorizationUrl } = await acme.begin();
    const { headers } = await fetch(authorizationUrl);
    expect(headers.get("referrer-policy")).toBe("no-referrer");
    expect(headers.get("content-security-policy")).toContain("sandbox allow-forms allow-scripts;");
    const statusOf = async (url) => (await fetch(url)).status;
    expect(await statusOf(authorizationUrl.replace(/&RelayState=.*/, ""))).toBe(400);
    expect(await statusOf(authorizationUrl.replace(acme.connection.id, other.connection.id))).toBe(400);
    await post(await idp.authorize(authorizationUrl, person(acme)));
    expect(await statusOf(authorizationUrl)).toBe(400);
  });

  test("may not have its requests posted to the install's own or listed hosts", async () => {
    const acme = await samlCompany();
    const saving = (signInAt, binding) => acme.update({ provider: idp.metadata({ signInAt, bindings: [binding] }) });
    for (const url of [acme.connection.startUrl, "https://product.example/a?b", "https://PRODUCT.example.:8443/"]) {
      await expect(saving(url, "HTTP-POST")).rejects.toThrow("this application's own hosts");
      expect(await outcomeOf(saving(url, "HTTP-Redirect"))).toBe("OK");
    }
  });

  test("with both bindings is asked by redirect, and with neither is refused", async () => {
    const acme = await samlCompany();
    expect((await acme.begin()).authorizationUrl).toMatch("http://127.0.0.1/sign-in?");
    await expect(acme.update({ provider: idp.metadata({ bindings: ["SOAP"] }) })).rejects.toThrow(
      "or HTTP-POST binding",
    );
  });

  test("that wants signed requests is taken with a warning, until it no longer does", async () => {
    const acme = await samlCompany({ WantAuthnRequestsSigned: "true" });
    const warnings = [{ cause: "signed_requests", message: expect.stringContaining("WantAuthnRequestsSigned") }];
    expect((await acme.owner.sso.listSsoConnections({})).connections).toMatchObject([{ warnings }]);
    expect((await acme.update({ provider: idp.metadata({ WantAuthnRequestsSigned: "false" }) })).warnings).toEqual([]);
  });
});

test("an assertion with 240 groups signs in, and one past the limit is refused with the limit", async () => {
  const acme = await samlCompany();
  const groups = times(240, (index) => `CN=Group ${index},OU=Groups,DC=acme,DC=example`);
  expect(await outcomeOf(acme.signIn(person(acme, { groups })))).toBe("OK");
  const { problem } = await acme.test(person(acme, { groups: times(900, () => "a group") }));
  expect(problem).toMatchObject({ cause: "malformed", message: "The response is over 128 KiB." });
});

describe("a sign-in that begins outside the product", () => {
  /** Opens a start URL. Returns where the browser goes next, and the flow token that it got as a cookie. */
  async function open(startUrl) {
    const response = await visit(startUrl);
    const flowToken = /^__Host-tenantry_oauth=([^;]+);.*HttpOnly/.exec(response.headers.get("set-cookie"))[1];
    return { authorizationUrl: locationOf(response), flowToken };
  }
  async function complete(flowToken, code, headers = {}) {
    const response = await fetch(`${t.httpUrl}/tenantry.v1.SsoService/CompleteSsoLogin`, {
      method: "POST",
      headers: { "content-type": "application/json", cookie: `__Host-tenantry_oauth=${flowToken}`, ...headers },
      body: JSON.stringify({ code }),
    });
    return (await response.json()).account;
  }

  test.each(["", "/home", "https://elsewhere.example/"])(
    "an unasked SAML response with the relay state %j is dropped, and a normal sign-in begins",
    async (RelayState) => {
      const acme = await samlCompany();
      const [unasked, ann] = [person(acme), person(acme)];
      const { callbackUrl: action, startUrl } = acme.connection;
      const response = await post({ action, RelayState, SAMLResponse: idp.respond(acme.connection, unasked) });
      expect([response.status, locationOf(response)]).toEqual([303, startUrl]);
      const { authorizationUrl, flowToken } = await open(startUrl);
      const account = await complete(flowToken, await codeOf(await idp.authorize(authorizationUrl, ann)));
      expect(account.email).toBe(ann.email);
      expect(await t.database.query("select from accounts where email = $1", [unasked.email])).toEqual([]);
    },
  );

  test("an answer that has lost its state begins nothing, since that would loop", async () => {
    const acme = await samlCompany();
    const form = await idp.authorize((await acme.begin()).authorizationUrl, person(acme));
    expect((await post({ ...form, RelayState: "" })).status).toBe(400);
    expect((await visit(`${form.action}?error=invalid_request`)).status).toBe(400);
  });

  test("OpenID Connect's third-party login works at both addresses, with its hint, and ends in the console", async () => {
    const acme = await oidcCompany();
    const { callbackUrl, startUrl } = acme.connection;
    const ann = oidcUser(acme.email());
    const fields = { iss: acme.provider.url, login_hint: ann.email, target_link_uri: PRODUCT };
    const query = new URLSearchParams(fields);
    const onward = [await visit(`${callbackUrl}?${query}`), await post({ action: callbackUrl, ...fields })];
    for (const url of [`${startUrl}?${query}&return_url=${PRODUCT}`, ...onward.map(locationOf)]) {
      const { authorizationUrl } = await open(url);
      expect(new URL(authorizationUrl).searchParams.get("login_hint")).toBe(ann.email);
      expect(locationOf(await visit(await acme.provider.authorize(authorizationUrl, ann)))).toMatch(
        new RegExp(`/console/oauth\\?intent=sso&code=[\\w-]+&domain=${acme.domain}$`),
      );
    }
    const { authorizationUrl, flowToken } = await open(`${startUrl}?iss=https://other.example`);
    const account = await complete(flowToken, await codeFrom(await acme.provider.authorize(authorizationUrl, ann)));
    expect(account.email).toBe(ann.email);
  });

  test("a page completes it only in the browser that came through the callback", async () => {
    const acme = await samlCompany();
    const mal = person(acme);
    const { authorizationUrl, flowToken } = await open(acme.connection.startUrl);
    const returned = await post(await idp.authorize(authorizationUrl, mal));
    const code = new URL(locationOf(returned)).searchParams.get("code");
    const fromPage = (cookie) =>
      complete(flowToken, code, { origin: t.httpUrl, cookie: `__Host-tenantry_oauth=${flowToken}; ${cookie}` });
    expect(await fromPage("")).toBeUndefined();
    expect(await fromPage("__Host-tenantry_oauth_code=another")).toBeUndefined();
    expect((await fromPage(returned.headers.get("set-cookie").split(";")[0])).email).toBe(mal.email);
  });

  test("the start URL refuses a plan without sign-on and a connection that is off", async () => {
    const acme = await samlCompany();
    const statusOf = async () => (await visit(acme.connection.startUrl)).status;
    await t.root.tenants.setTenantPlan({ tenantId: acme.tenantId, ssoAllowed: false });
    expect(await statusOf()).toBe(404);
    await t.root.tenants.setTenantPlan({ tenantId: acme.tenantId, ssoAllowed: true });
    expect(await statusOf()).toBe(303);
    await acme.update({ enabled: false });
    expect(await statusOf()).toBe(404);
  });
});

describe("Entra ID's objectidentifier", () => {
  const OBJECT_ID = "http://schemas.microsoft.com/identity/claims/objectidentifier";
  const withObjectId = (user) => ({ ...user, [OBJECT_ID]: randomUUID() });

  test.each([
    ["opaque", () => randomUUID()],
    ["a principal name", () => `${randomUUID()}@Acme.onmicrosoft.example`],
    ["the address", (email) => email],
  ])("takes over from a stored Name ID that is %s, and then outlasts it", async (_, nameIdOf) => {
    const acme = await samlCompany();
    const email = acme.email();
    // Without the attribute, the link is stored under the Name ID, as release 0.2.0 stored every one.
    const stored = { nameId: nameIdOf(email), email };
    const { id } = await acme.signIn(stored);
    const ann = withObjectId(stored);
    expect((await acme.signIn(ann)).id).toBe(id);
    expect((await acme.signIn({ ...ann, nameId: acme.email(), email: acme.email() })).id).toBe(id);
    expect((await acme.test(withObjectId(stored))).problem.cause).toBe("identity_changed");
  });

  test("does not undo a removal that was made under the Name ID", async () => {
    const acme = await samlCompany();
    const ann = person(acme);
    await acme.owner.tenants.removeMember({ accountId: (await acme.signIn(ann)).id });
    const renamed = withObjectId({ ...ann, email: acme.email() });
    expect((await acme.test(renamed)).problem.cause).toBe("not_a_member");
  });
});

test("Google, which is no workspace's own issuer, must vouch for an address", () => {
  const claims = { email: "ann@acme.example", email_verified: false };
  const google = { issuer: "https://accounts.google.com" };
  expect(isDisowned(google, claims, undefined)).toBe(true);
  expect(isDisowned(google, { ...claims, email_verified: true }, claims.email)).toBe(false);
  expect(isDisowned({ issuer: "https://id.acme.example" }, claims, undefined)).toBe(false);
});

test("the owner links a member anew, who keeps their role, while the old id's sessions end", async () => {
  const acme = await samlCompany();
  const { owner, tenantId } = acme;
  const ann = person(acme);
  const before = await acme.signIn(ann);
  await owner.tenants.updateMemberRole({ accountId: before.id, role: "admin" });
  const changed = { ...ann, nameId: randomUUID() };
  expect((await acme.test(changed)).problem.cause).toBe("identity_changed");

  const member = { tenantId, accountId: before.id };
  const stranger = await t.owner();
  expect(await outcomeOf(before.sso.relinkSsoMember(member))).toBe("OWNER_REQUIRED");
  expect(await outcomeOf(stranger.sso.relinkSsoMember({ ...member, tenantId: stranger.tenantId }))).toBe(
    "MEMBER_NOT_FOUND",
  );
  await owner.sso.relinkSsoMember(member);
  expect(await acme.last("member_relinked")).toEqual({ account_id: before.id });
  expect(await outcomeOf(before.tenants.getTenant({}))).not.toBe("OK");
  expect((await acme.signIn(changed)).id).toBe(before.id);
  expect(await rolesIn(owner)).toMatchObject({ [before.id]: "admin" });
  expect((await acme.test(ann)).problem.cause).toBe("identity_changed");
});
