import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { usePasskey } from "../../identity/factors/software-authenticator.js";
import { scimClient } from "../../integrations/scim/client.js";
import { advanceClock } from "../../support/clock.js";
import { outcomeOf } from "../../support/failures.js";
import { until } from "../../support/wait.js";
import { acceptAsNew } from "../../support/workspaces.js";
import { gatewayStatus } from "./questions.js";
import { openRelease, RELEASES, returnToTimeOf } from "./recorded.js";
import { signOn, totpCode, WEB_URL } from "./stand-ins.js";

const release = RELEASES["0.2.0"];
const { serviceKey, password, companies } = release.scene;
const { acme, globex, people, directory, sharing, factors, webhooks } = companies;
let t;
let scim;

beforeAll(async () => {
  await returnToTimeOf(release);
  t = await openRelease(release);
  scim = scimClient(`${t.httpUrl}/scim/v2`, directory.secret);
});
afterAll(() => t?.stop());

/** Whether someone may act on the document that lies in the folder of the Staff group. */
async function may(subject, permission = "doc.edit") {
  const request = { subject, tenantId: acme.tenantId, permission, resourceId: "partial_members" };
  return (await t.call(serviceKey, "CheckPermission", request)).allowed;
}

describe("the files of release 0.2.0", () => {
  test("the model file still means the model that is stored", async () => {
    const request = { source: release.read("model.yaml"), dryRun: true };
    const { changes } = await t.as(release.scene.people.owner.accessToken).admin.applyModel(request);
    expect(changes).toEqual([]);
    expect(await t.database.query("select from models")).toHaveLength(t.rowsBefore.models.length);
  });

  test("the routes file lets the same requests through", async () => {
    const recorded = release.answers.filter(({ gateway }) => gateway);
    expect(new Set(recorded.map(({ status }) => status))).toEqual(new Set([200, 401, 403]));
    for (const { as, gateway, status } of recorded) {
      const today = await gatewayStatus(t.httpUrl, serviceKey, people[as].accessToken, gateway);
      expect.soft(today, `${as}: ${gateway.method} ${gateway.uri}`).toBe(status);
    }
  });
});

describe("sign-on that release 0.2.0 set up", () => {
  test.each([
    ["OpenID Connect", acme, people.linked],
    ["OpenID Connect, for someone whom the directory does not list", acme, people.unlisted],
    ["SAML", globex, people.saml],
  ])("knows a person by the provider's id, whatever their address is now: %s", async (_, company, person) => {
    for (const email of [person.email, `renamed-${person.email}`]) {
      const { account, tenantId } = await signOn(t, company, { ...person, email });
      expect({ id: account?.id, tenantId }).toEqual({ id: person.id, tenantId: company.tenantId });
    }
  });

  test("lets a newcomer join, and keeps out someone who was deactivated", async () => {
    const { account } = await signOn(t, globex, { subject: "newcomer", email: "newcomer@globex.example" });
    expect(account.email).toBe("newcomer@globex.example");
    expect(await signOn(t, acme, people.deactivated)).toEqual({ error: "permission_denied" });
  });

  test("refreshes a session, which stays confined to its workspace", async () => {
    const { tokens } = await t.anonymous.accounts.refreshSession({ refreshToken: people.saml.refreshToken });
    const { tenant } = await t.call(tokens.accessToken, "GetTenant", { tenantId: globex.tenantId });
    expect(tenant.id).toBe(globex.tenantId);
    expect(await t.call(tokens.accessToken, "CreateTenant", { name: "Mine" })).toEqual({ error: "permission_denied" });
  });
});

describe("a directory with a token of release 0.2.0", () => {
  test("finds the same users and groups", async () => {
    const recorded = release.answers.filter(({ scim }) => scim);
    expect(recorded).toHaveLength(2);
    for (const { scim: path, answer } of recorded) expect(await scim.get(path)).toMatchObject(answer);
  });

  test("adds a person and fills a group", async () => {
    const hired = await scim.addUser("hired@acme.example", { externalId: "directory-hired" });
    const { account } = await signOn(t, acme, { subject: "subject-hired", email: "hired@acme.example" });
    expect(await may({ accountId: account.id })).toBe(false);
    await scim.patch(`/Groups/${directory.groupId}`, { op: "add", path: "members", value: [{ value: hired.id }] });
    expect(await may({ accountId: account.id })).toBe(true);
  });

  test.each(["linked", "veteran"])("deactivates the %s member", async (name) => {
    const subject = { accessToken: people[name].accessToken };
    expect(await may(subject)).toBe(true);
    expect((await scim.setActive(directory.users[name], false)).status).toBe(200);
    expect(await may(subject)).toBe(false);
  });

  test("brings a deactivated member back, with their groups", async () => {
    const subject = { accountId: people.deactivated.id };
    expect(await may(subject)).toBe(false);
    expect((await scim.setActive(directory.users.deactivated, true)).status).toBe(200);
    expect(await may(subject)).toBe(true);
  });

  test("gives an awaited person their groups when they join", async () => {
    const { account } = await acceptAsNew(t, directory.invitationToken);
    expect(await may({ accountId: account.id })).toBe(true);
  });
});

describe("second factors of release 0.2.0", () => {
  const { id, email } = factors.person;
  async function signInWith(proof) {
    const { secondFactor } = await t.call("", "Login", { email, password });
    return t.anonymous.accounts.completeSecondFactor({ token: secondFactor.token, proof });
  }

  test("an app's code finishes a sign-in that was half done", async () => {
    const request = { token: factors.halfSignIn.token, totpCode: totpCode(factors.secret) };
    expect(await t.call("", "CompleteSecondFactor", request)).toMatchObject({ account: { id } });
  });

  test("a recovery code works unless it was spent", async () => {
    expect((await signInWith({ case: "recoveryCode", value: factors.recoveryCodes[0] })).account.id).toBe(id);
    expect(await outcomeOf(signInWith({ case: "recoveryCode", value: factors.spentCode }))).toBe("WRONG_CODE");
  });

  test("a passkey signs in", async () => {
    const { token, passkeyOptions } = await t.anonymous.accounts.startPasskeyLogin({});
    const passkey = usePasskey(factors.passkey, JSON.parse(passkeyOptions), WEB_URL);
    expect((await t.anonymous.accounts.loginWithPasskey({ token, passkey })).account.id).toBe(id);
  });
});

test("webhooks of release 0.2.0 get the delivery that waited and new events, under their secrets", async () => {
  await t.as(people.founder.accessToken).tenants.createGroup({ tenantId: acme.tenantId, name: "Upgraded" });
  for (const { path, secret } of webhooks) {
    const about = (name) => t.deliveries.find((one) => one.path === path && one.body.includes(name));
    for (const name of ["Retried", "Upgraded"]) {
      const { body, headers } = await until(`${name} at ${path}`, () => about(name), 60_000);
      expect(new Webhook(secret).verify(body, headers)).toMatchObject({ type: "group.created" });
    }
    expect(about("Delivered")).toBeUndefined();
  }
});

test("a grant of release 0.2.0 ends when it expires", async () => {
  const guest = { accountId: people.guest.id };
  expect(await may(guest, "doc.comment")).toBe(true);
  await advanceClock(Date.parse(sharing.expiresAt) - Date.now());
  expect(await may(guest, "doc.comment")).toBe(false);
});
