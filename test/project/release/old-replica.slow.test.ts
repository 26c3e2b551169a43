// A real replica of the last release, built from git history, keeps serving while today's code upgrades its database.
import { dirname } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { releasedCli } from "../../../bench/contenders/builds.js";
import * as client from "../../../src/client/index.js";
import { MIGRATIONS } from "../../../src/platform/db/migrate.js";
import { scimClient } from "../../integrations/scim/client.js";
import { MINUTE } from "../../support/clock.js";
import { startMailbox } from "../../support/mailbox.js";
import { launch, listening } from "../../support/process.js";
import { environmentFor, startTenantry } from "../../support/tenantry.js";
import { jsonCaller } from "./interface.js";
import { comparable, decisionsOf, everyoneIn } from "./questions.js";
import { databaseOfRelease, RELEASES, returnToTimeOf, surroundingsOf } from "./recorded.js";
import { signOn } from "./stand-ins.js";

const release = RELEASES["0.2.0"];
const { serviceKey, password, companies } = release.scene;
const { acme, globex, people, directory } = companies;
const [{ catalog }, ...answers] = release.answers;
const decided = answers.filter(({ decisions }) => decisions);
const replicas = {};
const cleanUps = [];
let around;
let database;
let mail;
let old;

/** Node's option that gives another process the clock of this one. */
function sameClock() {
  const offset = Math.round(Date.now() - performance.timeOrigin - performance.now());
  const script = `const now = Date.now; Date.now = () => now() + ${offset};
    globalThis.Date = new Proxy(Date, { construct: (Real, args, New) => Reflect.construct(Real, args.length ? args : [Date.now()], New) });`;
  return `--import=data:text/javascript,${encodeURIComponent(script)}`;
}

function replicaAt({ httpUrl }) {
  const call = jsonCaller(client, httpUrl);
  return {
    httpUrl,
    call,
    issuer: around.issuer,
    scim: (secret = directory.secret) => scimClient(`${httpUrl}/scim/v2`, secret),
    /** Calls as the owner of the company with the directory, and fails the test on a refusal. */
    async asFounder(rpc, request = {}) {
      const answer = await call(people.founder.accessToken, rpc, { tenantId: acme.tenantId, ...request });
      expect(answer.error, rpc).toBeUndefined();
      return answer;
    },
  };
}

/** What the old and the new replica say to one check. */
function bothAllow(subject, permission, resourceId = "", { tenantId } = acme) {
  const ask = ({ call }) => call(serviceKey, "CheckPermission", { subject, tenantId, permission, resourceId });
  return Promise.all([replicas.old, replicas.new].map(async (replica) => (await ask(replica)).allowed));
}

beforeAll(async () => {
  const cli = releasedCli(undefined);
  await returnToTimeOf(release);
  around = await surroundingsOf(release);
  [database, mail] = await Promise.all([databaseOfRelease(release, around.urls), startMailbox()]);
  cleanUps.unshift(around.stop, database.drop, mail.stop);
  const env = { ...environmentFor(database, mail), ...around.env };
  // MikroORM compares its version with that of any copy that the working folder has.
  old = await listening(launch(process.execPath, [sameClock(), cli, "serve"], { env, cwd: dirname(cli) }));
  cleanUps.unshift(() => old.stop());
  replicas.old = replicaAt(old);
}, 15 * MINUTE);

afterAll(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});

test("a replica of 0.2.0 answers every check correctly while a new one migrates the database", async () => {
  expect((await database.query("select from migrations")).length).toBeLessThan(MIGRATIONS.length);
  let starting = true;
  const started = startTenantry({ beside: { database, mail }, setUp: false, env: around.env }).then((t) => {
    cleanUps.unshift(t.stop);
    replicas.new = replicaAt(t);
  });
  const asking = decided.slice(-4).map(async (recorded) => {
    do {
      expect(await decisionsOf(replicas.old.call, serviceKey, { ...recorded, catalog })).toEqual(recorded.decisions);
    } while (starting);
  });
  await Promise.all([
    started.finally(() => {
      starting = false;
    }),
    ...asking,
  ]);
  expect(await database.query("select from migrations")).toHaveLength(MIGRATIONS.length);
});

test("on the migrated database it gives its recorded decisions, lists and records", async () => {
  for (const recorded of decided) {
    const decisions = await decisionsOf(replicas.old.call, serviceKey, { ...recorded, catalog });
    expect.soft(decisions, recorded.name).toEqual(recorded.decisions);
  }
  for (const { as, rpc, request, answer } of answers.filter(({ rpc }) => rpc)) {
    const now = await replicas.old.call(everyoneIn(release.scene)[as]?.accessToken ?? serviceKey, rpc, request);
    expect.soft(comparable(now, catalog), rpc).toMatchObject(comparable(answer, catalog));
  }
});

describe.each([
  ["old", "new"],
  ["new", "old"],
])("what the %s replica writes holds on the %s one", (first, second) => {
  test("an invitation, a session, a grant and a removal", async () => {
    const [one, other] = [replicas[first], replicas[second]];
    const email = `invited-by-${first}@example.com`;
    await one.asFounder("InviteMembers", { emails: [email], role: "normal" });
    const { token } = await mail.next(email);
    const { account } = await other.call("", "AcceptInvitation", { token, name: "Invited", password });
    const { refreshToken } = (await one.call("", "Login", { email, password })).tokens;
    const { accessToken } = (await other.call("", "RefreshSession", { refreshToken })).tokens;
    const mayEdit = () => bothAllow({ accessToken }, "doc.edit", "partial_members");
    expect(await mayEdit()).toEqual([false, false]);
    const grants = [{ accountId: account.id, level: "editor" }];
    await one.asFounder("GrantAccess", { type: "doc", id: "partial_members", grants });
    expect(await mayEdit()).toEqual([true, true]);
    await one.asFounder("RemoveMember", { accountId: account.id });
    expect(await mayEdit()).toEqual([false, false]);
  });

  test("a private document in an open folder, which the new one shares with one person", async () => {
    const document = { type: "doc", id: `private-${first}` };
    const placed = { parent: { type: "folder", id: "all_team_members" }, visibility: "VISIBILITY_ONLY_ME" };
    const owned = { tenantId: acme.tenantId, creatorId: people.founder.id };
    await replicas[first].call(serviceKey, "RegisterResource", { ...document, ...placed, ...owned });
    const grants = [{ accountId: people.guest.id, level: "viewer" }];
    await replicas.new.asFounder("GrantAccess", { ...document, grants });
    expect(await bothAllow({ accountId: people.guest.id }, "doc.view", document.id)).toEqual([true, true]);
    expect(await bothAllow({ accountId: people.veteran.id }, "doc.view", document.id)).toEqual([false, false]);
  });

  test("a directory's token, its entry, and a deactivation that sign-on cannot undo", async () => {
    const [one, other] = [replicas[first], replicas[second]];
    const { secret } = await one.asFounder("CreateScimToken", { defaultRole: "normal" });
    const person = { subject: `listed-${first}`, email: `listed-${first}@acme.example` };
    const entry = await other.scim(secret).addUser(person.email);
    const { accessToken } = (await signOn(one, acme, person)).tokens;
    expect(await bothAllow({ accessToken }, "tenant.view")).toEqual([true, true]);
    expect((await one.scim().setActive(entry, false)).status).toBe(200);
    expect(await bothAllow({ accessToken }, "tenant.view")).toEqual([false, false]);
    expect(await signOn(other, acme, person)).toEqual({ error: "permission_denied" });
  });

  test("a sign-on by SAML, its identity, and the end of its session", async () => {
    const [one, other] = [replicas[first], replicas[second]];
    const person = { subject: `joined-${first}`, email: `joined-${first}@globex.example` };
    const { account, tokens } = await signOn(one, globex, person);
    expect((await signOn(other, globex, person)).account.id).toBe(account.id);
    const { accessToken } = (await other.call("", "RefreshSession", { refreshToken: tokens.refreshToken })).tokens;
    expect(await bothAllow({ accessToken }, "tenant.view", "", globex)).toEqual([true, true]);
    await one.call(accessToken, "Logout");
    expect(await bothAllow({ accessToken }, "tenant.view", "", globex)).toEqual([false, false]);
  });
});

test("the old replica has logged no error in all of that", () => {
  expect(old.stdout).toContain('"msg":"listening"');
  expect(old.stdout).not.toContain('"level":"error"');
});

test("the old replica signs nobody in with a password that the new one marked for replacement", async () => {
  const login = { email: "marked@example.com", password };
  const request = { ...login, name: "Marked", requirePasswordChange: true };
  const { account } = await replicas.new.call(release.scene.people.owner.accessToken, "CreateAccount", request);
  expect(await replicas.old.call("", "Login", login)).toEqual({ error: expect.any(String) });
  expect(await database.query("select from sessions where account_id = $1", [account.id])).toEqual([]);
});
