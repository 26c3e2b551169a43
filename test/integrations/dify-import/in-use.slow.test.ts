import { expect, onTestFinished, test } from "vitest";
import { AccountStatus } from "../../../gen/tenantry/v1/account_pb.js";
import { withConnection } from "../../support/database.js";
import { outcomeOf } from "../../support/failures.js";
import { byId, byKey } from "../../support/people.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { createDify, DIFY_PASSWORD, VECTORS } from "./dify-install.js";

const t = useTenantry();

/** A workspace with an owner, an editor, an app and its key. The emails are not shared with another test. */
async function smallDify() {
  const dify = await createDify();
  onTestFinished(() => dify.drop());
  const { id } = dify;
  const emailOf = (name) => `${name}-${id.team.slice(0, 8)}@example.com`;
  const token = `app-${id.team}`;
  for (const name of ["owner", "editor"]) await dify.account(name, { email: emailOf(name) });
  await dify.tenant("team", { owner: "owner", editor: "editor" });
  await dify.add("apps", { id: id.app, tenant_id: id.team, created_by: id.owner });
  await dify.add("api_tokens", { id: id.key, app_id: id.app, tenant_id: id.team, type: "app", token });
  return { ...dify, emailOf, token, login: (name) => t.login(emailOf(name), DIFY_PASSWORD) };
}

/** Without what the running server writes by itself. */
async function stored(install = t) {
  const { event_feed: _feed, outbox: _outbox, rate_limits: _limits, events, ...tables } = await install.database.dump();
  // The server writes a key's last use in the background, some time after an earlier test's check.
  const api_keys = tables.api_keys.map((row) => row.replace(/"last_used_at": [^,}]+/, ""));
  return { ...tables, api_keys, events: events.length };
}

/** Holds an import at its last step, with everything written but not committed, while `meanwhile` runs. */
function paused(install, dify, meanwhile) {
  return withConnection(install.database.url, async (client) => {
    await client.query("begin; lock table signup_codes in share mode");
    const running = dify.importInto(install);
    const waiting = "select pid from pg_stat_activity where datname = current_database() and wait_event = 'relation'";
    const { pid } = await until("the import to wait", async () => (await install.database.query(waiting))[0], 100_000);
    await meanwhile(pid);
    await client.query("commit");
    return running;
  });
}

test("an email that Tenantry has already stops it; --email resolves it and merges nothing", async () => {
  const dify = await smallDify();
  const { id } = dify;
  const local = await t.loner(dify.emailOf("owner"));
  const before = await stored();
  const stopped = await dify.importInto(t);
  expect(stopped.code).toBe(1);
  expect(stopped.conflicts.map(({ account_id }) => account_id).sort()).toEqual([local.id, id.owner].sort());
  expect((await dify.importInto(t, ["--email", `${id.owner}=${dify.emailOf("editor")}`])).outcome).toBe("stopped");
  expect(await stored()).toEqual(before);

  const flags = ["--email", `${id.owner.toUpperCase()}=${dify.emailOf("Moved")}`];
  expect((await dify.importInto(t, flags)).outcome).toBe("imported");
  expect((await dify.login("moved")).id).toBe(id.owner);
  expect(await outcomeOf(local.tenants.getTenant({ tenantId: id.team }))).toBe("TENANT_NOT_FOUND");
  expect(await outcomeOf(dify.login("owner"))).toBe("WRONG_PASSWORD");
});

test("what is here already is not taken over: an email, a provider's user, or administration", async () => {
  const dify = await smallDify();
  const { id } = dify;
  const local = await t.loner(dify.emailOf("editor"));
  await t.database.query("insert into identities values (gen_random_uuid(), $1, 'github', '77')", [local.id]);
  await dify.add("account_integrates", { id: id.link, account_id: id.owner, provider: "github", open_id: "77" });
  await dify.database.query("update accounts set system_role = 'super_admin' where id = $1", [id.owner]);
  const { repairs } = await dify.importInto(t, ["--rename-duplicates"]);
  expect(dify.lines(repairs)).toEqual([
    `email_duplicate editor ${local.email} editor@dify.invalid`,
    "identity_ambiguous owner link github",
    "system_role_dropped owner super_admin",
  ]);
  expect((await t.login(local.email)).id).toBe(local.id);
  expect(await outcomeOf((await dify.login("owner")).admin.searchAccounts({}))).toBe("SUPER_ADMIN_REQUIRED");
});

test("running it again changes nothing, and brings back nothing that was removed since", async () => {
  const dify = await smallDify();
  const { id } = dify;
  await dify.tenant("side", { owner: "owner" });
  await dify.add("invitation_codes", { code: id.code, batch: id.team });
  await dify.add("account_integrates", { account_id: id.editor, provider: "github", open_id: id.editor });
  await dify.importInto(t);
  const imported = await stored();
  expect(await dify.importInto(t)).toMatchObject({ code: 0, outcome: "unchanged", repairs: [] });
  expect(await stored()).toEqual(imported);

  const owner = await dify.login("owner");
  await owner.permissions.revokeApiKey({ tenantId: id.team, apiKeyId: id.key });
  await owner.permissions.deleteResource({ tenantId: id.team, type: "app", id: id.app });
  await owner.tenants.removeMember({ tenantId: id.team, accountId: id.editor });
  await owner.tenants.archiveTenant({ tenantId: id.side });
  await owner.tenants.dissolveTenant({ tenantId: id.side });
  await t.root.admin.setAccountStatus({ accountId: id.editor, status: AccountStatus.CLOSED });
  await t.root.admin.deprecateSignupCodes({ batch: id.team });
  const changed = await stored();
  expect((await dify.importInto(t)).outcome).toBe("unchanged");
  expect(await stored()).toEqual(changed);
});

test("a later run adds new accounts and workspaces, and a private key that has turned up", async () => {
  const dify = await smallDify();
  const { id } = dify;
  const { tenants } = await t.service("credentials");
  const [{ privateKey, ciphertexts }] = VECTORS.keys;
  const decrypt = async (ciphertext) => (await tenants.decryptCredential({ tenantId: id.team, ciphertext })).plaintext;
  await dify.importInto(t);
  const own = await tenants.encryptCredential({ tenantId: id.team, plaintext: "own" });
  expect(await outcomeOf(decrypt(ciphertexts[0].ciphertext))).toBe("CIPHERTEXT_INVALID");

  await dify.keyFile("team", privateKey);
  await dify.account("late", { email: dify.emailOf("late") });
  await dify.join("team", "late", "admin", { created_at: "2999-01-01" });
  await dify.tenant("later", { late: "owner" });
  await dify.join("later", "editor", "normal", { current: true, created_at: "2025-01-01" });
  const report = await dify.importInto(t);
  expect(report.counts).toMatchObject({ accounts: 1, workspaces: 1, memberships: 2, private_keys: 1, api_keys: 0 });
  expect(dify.lines(report.warnings)).toContain("added_since_import team late tenant_account_joins");
  expect(await decrypt(ciphertexts[0].ciphertext)).toBe(ciphertexts[0].plaintext);
  expect(await decrypt(own.ciphertext)).toBe("own");
  const { tenant } = await (await dify.login("editor")).accounts.getCurrentAccount({});
  expect(tenant.id).toBe(id.team);
});

test("a key that is confined in both ways reaches only what both allow", async () => {
  const dify = await smallDify();
  const { id } = dify;
  const token = `dataset-${id.team}`;
  await dify.database.query("alter table api_tokens add dataset_id uuid");
  await dify.add("api_tokens", { id: id.both, tenant_id: id.team, type: "dataset", token, dataset_id: id.one });
  for (const dataset of [id.one, id.two]) {
    await dify.add("datasets", { id: dataset, tenant_id: id.team, created_by: id.owner, permission: "only_me" });
    await dify.add("dataset_api_token_bindings", { api_token_id: id.both, dataset_id: dataset });
  }
  await dify.importInto(t);
  const { permissions } = await t.service("check");
  const reached = await permissions.listAccessibleResources({ subject: byKey(token), permission: "dataset.view" });
  expect(reached.resourceIds).toEqual([id.one]);
});

test("parallel imports write once", async () => {
  const dify = await smallDify();
  const reports = await Promise.all([1, 2, 3].map(() => dify.importInto(t)));
  expect(reports.map(({ outcome }) => outcome).sort()).toEqual(["imported", "unchanged", "unchanged"]);
});

test("the install keeps working during an import, and sees none of it before the end", async () => {
  const dify = await smallDify();
  const { permissions } = await t.service("check");
  const allowed = async (subject, tenantId) =>
    (await permissions.checkPermission({ subject, tenantId, permission: "app.use" })).allowed;
  const report = await paused(t, dify, async () => {
    const owner = await t.owner();
    expect(await allowed(byId(owner), owner.tenantId)).toBe(true);
    await t.root.admin.setAccountStatus({ accountId: owner.id, status: AccountStatus.BANNED });
    expect(await allowed(byKey(dify.token), dify.id.team)).toBe(false);
  });
  expect(report.outcome).toBe("imported");
  expect(await allowed(byKey(dify.token), dify.id.team)).toBe(true);
});

test("an import that loses its connection leaves nothing, and can run again", async () => {
  const dify = await smallDify();
  const before = await stored();
  const failed = await paused(t, dify, (pid) => t.database.query("select pg_terminate_backend($1)", [pid]));
  expect(failed).toMatchObject({ code: 1, error: { reason: "CANNOT_RUN" } });
  expect(await stored()).toEqual(before);
  expect((await dify.importInto(t)).outcome).toBe("imported");
});

test("an install that is set up during the import does not get Dify's super admins", async () => {
  const empty = await startTenantry({ setUp: false });
  onTestFinished(() => empty.stop());
  const dify = await smallDify();
  await dify.database.query("update accounts set system_role = 'super_admin'");
  const overtaken = await paused(empty, dify, () => empty.setUp());
  expect(overtaken).toMatchObject({ code: 1, error: { reason: "CANNOT_RUN" } });
  expect(await empty.database.query("select email from accounts")).toEqual([{ email: "root@example.com" }]);
});
