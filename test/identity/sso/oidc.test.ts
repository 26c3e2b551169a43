import { generateKeyPair } from "jose";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { SsoProtocol } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { failureOf, outcomeOf, tally, times } from "../../support/failures.js";
import { startTenantry } from "../../support/tenantry.js";
import { eventsOf, rolesIn } from "../../support/workspaces.js";
import { CLIENT, listen, sendJson } from "../oauth/loopback.js";
import { oidcUser } from "../oauth/real-issuer.js";
import { startScriptedIssuer } from "../oauth/scripted-issuer.js";
import { oidcClient, useCompanies } from "./support.js";

const { t, company, oidcCompany, verify } = useCompanies();

/** The provider vouches for the user, and the sign-in, the test and the audit log all give this cause. */
async function expectNotAdmitted(at, user, cause) {
  expect(await outcomeOf(at.signIn(user))).toBe("SSO_NOT_ADMITTED");
  expect(await at.last("sign_in_failed")).toMatchObject({ cause, email: user.email });
  expect(await at.test(user)).toMatchObject({ passed: false, problem: { cause }, email: user.email });
}

describe("who gets in", () => {
  let acme;
  beforeAll(async () => {
    acme = await oidcCompany({ defaultRole: "editor" });
  });

  test("a newcomer joins with the default role, and gets no workspace of their own", async () => {
    expect((await t.anonymous.accounts.getFeatures({})).ssoLogin).toBe(true);
    const ann = await acme.signIn(oidcUser(acme.email("Ann"), { name: "Ann Lee" }));
    expect(ann).toMatchObject({ email: acme.email("ann"), name: "Ann Lee", tenantId: acme.tenantId });
    expect(await t.database.query("select tenant_id, role from memberships where account_id = $1", [ann.id])).toEqual([
      { tenant_id: acme.tenantId, role: "editor" },
    ]);
  });

  test("a member in the domain keeps their account and role, and an invited person gets the invitation's", async () => {
    const member = await t.member(acme.owner, "admin", { email: acme.email() });
    expect((await acme.signIn(oidcUser(member.email))).id).toBe(member.id);
    const email = acme.email();
    await t.invite(acme.owner, email, "dataset_operator");
    const invited = await acme.signIn(oidcUser(email));
    expect(await rolesIn(acme.owner)).toMatchObject({ [member.id]: "admin", [invited.id]: "dataset_operator" });
  });

  test("parallel first sign-ins make one member", async () => {
    const user = oidcUser(acme.email());
    const proofs = await Promise.all(times(5, () => acme.proof(user)));
    const answers = await Promise.all(proofs.map((proof) => t.anonymous.sso.completeSsoLogin(proof)));
    expect(new Set(answers.map(({ account }) => account.id)).size).toBe(1);
  });

  test("an address outside the verified domains is refused: a member's, a subdomain's, an unverified one's", async () => {
    const outsider = await t.member(acme.owner);
    await acme.owner.domains.addDomain({ domain: "claimed.example" });
    const rival = await company();
    for (const email of [
      outsider.email,
      acme.owner.email,
      `a@sub.${acme.domain}`,
      "a@claimed.example",
      rival.email(),
    ]) {
      await expectNotAdmitted(acme, oidcUser(email), "domain");
    }
    expect(await outcomeOf(t.anonymous.sso.startSsoLogin({ email: "a@claimed.example" }))).toBe(
      "SSO_CONNECTION_NOT_FOUND",
    );
  });

  test("a super admin's address is refused, in a verified domain too", async () => {
    const { id, email } = await t.member(acme.owner, "normal", { email: acme.email() });
    await t.database.query("update accounts set system_role = 'super_admin' where id = $1", [id]);
    await expectNotAdmitted(acme, oidcUser(email), "super_admin");
  });

  test("a banned account, and one whose email has left the domains, are refused", async () => {
    const user = oidcUser(acme.email());
    const { id } = await acme.signIn(user);
    await t.root.admin.setAccountEmail({ accountId: id, email: `${id}@example.com` });
    await expectNotAdmitted(acme, user, "domain");
    await t.database.query("update accounts set status = 'banned' where id = $1", [id]);
    await expectNotAdmitted(acme, user, "account_status");
  });

  test("an address that the provider gave to someone else does not open the first holder's account", async () => {
    const email = acme.email();
    const { id } = await acme.signIn(oidcUser(email));
    const successor = oidcUser(email);
    await expectNotAdmitted(acme, successor, "identity_changed");
    await acme.owner.tenants.removeMember({ accountId: id });
    await expectNotAdmitted(acme, successor, "not_a_member");
    await t.invite(acme.owner, email);
    expect((await acme.signIn(successor)).id).not.toBe(id);
  });

  test("another workspace's provider that uses the same subject reaches only its own person", async () => {
    const rival = await oidcCompany();
    const user = oidcUser(acme.email());
    const { id } = await acme.signIn(user);
    await expectNotAdmitted(rival, user, "domain");
    expect((await rival.signIn({ ...user, email: rival.email() })).id).not.toBe(id);
  });

  test("without auto_join a stranger is refused, and with it the member limit holds under parallel sign-ins", async () => {
    const own = await oidcCompany({ autoJoin: false });
    await expectNotAdmitted(own, oidcUser(own.email()), "not_a_member");
    await own.update({ autoJoin: true });
    await t.root.tenants.setTenantPlan({ tenantId: own.tenantId, memberLimit: 3 });
    expect(await tally(times(5, () => own.signIn(oidcUser(own.email()))))).toEqual({ OK: 2, SSO_NOT_ADMITTED: 3 });
    expect(await own.last("sign_in_failed")).toMatchObject({ cause: "member_limit" });
  });

  test("a flow works once, and only for what it was begun for", async () => {
    const proof = await acme.proof(oidcUser(acme.email()));
    expect(await outcomeOf(acme.owner.sso.completeSsoTest(proof))).toBe("TOKEN_INVALID");
    expect(await tally(times(5, () => t.anonymous.sso.completeSsoLogin(proof)))).toEqual({ OK: 1, TOKEN_INVALID: 4 });
    const other = await acme.proof(oidcUser(acme.email()));
    expect(await outcomeOf(t.anonymous.accounts.completeOAuthLogin(other))).toBe("PROVIDER_NOT_FOUND");
  });
});

describe("setting a connection up", () => {
  test("a test works while it is switched off, and signs nobody in", async () => {
    const own = await oidcCompany({ enabled: false });
    const user = oidcUser(own.email(), { name: "Ann" });
    expect(await outcomeOf(own.begin())).toBe("SSO_CONNECTION_NOT_FOUND");
    expect(await own.test(user)).toMatchObject({ passed: true, email: user.email, name: "Ann", subject: user.sub });
    expect(await own.last("tested")).toEqual({ passed: true });
    expect(await t.database.query("select from accounts where email = $1", [user.email])).toEqual([]);
    expect((await own.test(undefined)).problem).toMatchObject({
      cause: "provider_error",
      message: expect.stringContaining("access_denied"),
    });
    await own.update({ provider: oidcClient(own.provider.url, { clientSecret: "not the secret" }) });
    expect((await own.test(user)).problem.cause).toBe("client_credentials");
    expect(JSON.stringify(await t.database.dump())).not.toContain(CLIENT.secret);
  });

  test("it is the owner's alone, in order, within the plan and the limits", async () => {
    const { owner, admin } = await t.team();
    const create = (by = owner) => by.sso.createSsoConnection({ name: "Okta", protocol: SsoProtocol.OIDC });
    const connectionId = (await create()).connection.id;
    const update = (fields, by = owner) => outcomeOf(by.sso.updateSsoConnection({ connectionId, ...fields }));
    const byAdmin = [
      create(admin),
      admin.sso.updateSsoConnection({ connectionId, name: "Mine" }),
      admin.sso.startSsoTest({ connectionId }),
      admin.sso.deleteSsoConnection({ connectionId }),
      admin.sso.setSsoRequired({ required: false }),
    ];
    expect(await tally(byAdmin)).toEqual({ OWNER_REQUIRED: 5 });
    expect(await update({ enabled: true })).toBe("SSO_NOT_READY");
    expect(await outcomeOf(owner.sso.startSsoTest({ connectionId }))).toBe("SSO_NOT_READY");
    const issuer = await startScriptedIssuer();
    expect(await update({ provider: oidcClient(issuer.url), enabled: true })).toBe("SSO_NOT_READY");
    issuer.stop();
    await verify(owner);
    expect(await outcomeOf(owner.sso.setSsoRequired({ required: true }))).toBe("SSO_NOT_READY");
    expect(await update({ autoJoin: true })).toBe("INVALID_FIELD");
    expect(await update({ defaultRole: "owner" })).toBe("OWNER_PROTECTED");
    expect(await update({ defaultRole: "nobody" })).toBe("UNKNOWN_ROLE");
    expect(await update({ provider: { case: "metadataXml", value: "<a/>" } })).toBe("INVALID_FIELD");

    await owner.permissions.createRole({ key: "joiner", name: "Joiner", permissions: ["tenant.view"] });
    expect(await update({ defaultRole: "joiner" })).toBe("OK");
    expect(await outcomeOf(owner.permissions.deleteRole({ key: "joiner" }))).toBe("ROLE_IN_USE");
    expect(await tally(times(6, () => create()))).toEqual({ OK: 4, LIMIT_REACHED: 2 });
    await t.root.tenants.setTenantPlan({ tenantId: owner.tenantId, ssoAllowed: false });
    expect(await update({ name: "New" })).toBe("FORBIDDEN_BY_POLICY");
    await owner.sso.deleteSsoConnection({ connectionId });
    expect(await outcomeOf(create())).toBe("FORBIDDEN_BY_POLICY");
    expect((await admin.sso.listSsoConnections({})).connections).toHaveLength(4);
  });

  test("an issuer that cannot be used is refused with the reason, and nothing changes", async () => {
    const own = await oidcCompany();
    const liar = await listen((_, response) => sendJson(response, { issuer: "https://other.example" }));
    for (const [issuer, reason] of [
      [liar.url, 'calls itself "https://other.example"'],
      ["http://idp.example", "must be an https URL"],
      [`${own.provider.url}/.well-known/openid-configuration`, "end before /.well-known/"],
      ["https://login.microsoftonline.com/common/v2.0", "Any Entra ID directory"],
      ["https://unknown.example", "has no address"],
    ]) {
      const update = own.update({ provider: oidcClient(issuer), name: "Changed" });
      await expect(update).rejects.toThrow(reason);
      expect(await failureOf(update)).toMatchObject({ reason: "INVALID_FIELD", field: "oidc.issuer" });
    }
    liar.stop();
    expect((await own.owner.sso.listSsoConnections({})).connections).toEqual([own.connection]);
    expect(await eventsOf(t, own.tenantId, "sso_connection.updated")).toHaveLength(1);
  });

  test("a provider on a private address is not asked unless the operator allows its network", async () => {
    const strict = await startTenantry({
      beside: t,
      env: { TENANTRY_DNS_SERVERS: t.environment.TENANTRY_DNS_SERVERS },
    });
    let asked = 0;
    const inside = await listen((_, response) => response.end(String(++asked)));
    const { sso } = strict.as((await t.owner()).accessToken);
    for (const [protocol, provider] of [
      [SsoProtocol.OIDC, oidcClient(inside.url)],
      [SsoProtocol.SAML, { case: "metadataUrl", value: inside.url }],
    ]) {
      const { connection } = await sso.createSsoConnection({ name: "Inside", protocol });
      await expect(sso.updateSsoConnection({ connectionId: connection.id, provider })).rejects.toThrow(
        "private, loopback",
      );
    }
    expect(asked).toBe(0);
    inside.stop();
    await strict.stop();
  });
});

describe("a misconfigured issuer", () => {
  let issuer;
  let acme;
  beforeAll(async () => {
    issuer = await startScriptedIssuer();
    acme = await oidcCompany({}, { issuer });
  });
  beforeEach(() => issuer.faults.clear());
  afterAll(() => issuer.stop());
  const claiming = (changes, key?) => (claims) => issuer.sign({ ...claims, email: acme.email(), ...changes }, key);

  test.each([
    ["clock", async () => claiming({ exp: Math.floor(Date.now() / 1000) - 600 })],
    ["audience", async () => claiming({ aud: "another-client" })],
    ["issuer", async () => claiming({ iss: "https://other.example" })],
    ["request_mismatch", async () => claiming({ nonce: "another" })],
    ["certificate", async () => claiming({}, (await generateKeyPair("RS256")).privateKey)],
    ["missing_email", async () => claiming({ email: undefined })],
    ["unverified_email", async () => claiming({ email_verified: undefined, xms_edov: false })],
    ["malformed", async () => () => "no token"],
  ])("is told as %s, in the test and in the audit log", async (cause, make) => {
    issuer.faults.set("/userinfo", (response) => response.writeHead(404).end());
    const token = await make();
    const { problem } = await acme.test(token);
    expect(problem.cause).toBe(cause);
    expect(await acme.last("tested")).toEqual({ passed: false, cause, message: problem.message });
    expect(await outcomeOf(acme.signIn(token))).toBe("PROVIDER_REFUSED");
    expect(await acme.last("sign_in_failed")).toMatchObject({ cause });
  });

  test("as Entra ID does, it may leave the email unflagged, or send it in another claim", async () => {
    issuer.faults.set("/userinfo", (response) => response.writeHead(404).end());
    expect((await acme.test(claiming({ email_verified: undefined }))).passed).toBe(true);
    await acme.update({ emailAttribute: "preferred_username" });
    const email = acme.email();
    expect((await acme.signIn(claiming({ email: undefined, preferred_username: email }))).email).toBe(email);
    await acme.update({ emailAttribute: "" });
  });

  test.each([false, "false"])("as authentik does, it may send email_verified: %j", async (email_verified) => {
    const email = acme.email();
    const token = claiming({ sub: email.slice(0, 8), email, email_verified });
    const { id } = await acme.signIn(token);
    expect(await acme.signIn(token)).toMatchObject({ id, email });
    expect(await outcomeOf(acme.signIn(claiming({ email: "ann@example.com", email_verified })))).toBe(
      "SSO_NOT_ADMITTED",
    );
  });

  test.each([
    [401, { error: "invalid_client" }],
    [400, { error: "unauthorized_client" }],
    [401, "Unauthorized"],
  ])("it may list both client methods, and answer a secret in the body with %i %j", async (status, body) => {
    issuer.takeOnlyBasic(status, body);
    expect(await outcomeOf(acme.signIn(claiming({})))).toBe("OK");
    expect(issuer.authorizations.slice(-2)).toEqual([undefined, expect.stringMatching(/^Basic /)]);
  });

  test("an outage is told as one", async () => {
    issuer.faults.set("/.well-known/openid-configuration", (response) => response.writeHead(503).end());
    expect(await outcomeOf(acme.begin())).toBe("PROVIDER_UNAVAILABLE");
    expect(await acme.last("sign_in_failed")).toMatchObject({ cause: "unreachable" });
    await expect(acme.owner.sso.startSsoTest({ connectionId: acme.connection.id })).rejects.toThrow("answered 503");
  });
});
