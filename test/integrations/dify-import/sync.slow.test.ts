import { PassThrough } from "node:stream";
import { json } from "node:stream/consumers";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { AccountStatus } from "../../../gen/tenantry/v1/account_pb.js";
import { importDify } from "../../../src/integrations/dify-import/import-dify.js";
import { readSettings } from "../../../src/platform/config/settings.js";
import { createLogger } from "../../../src/platform/log.js";
import { openApp } from "../../../src/server/wiring/open-app.js";
import { ban } from "../../admin/support.js";
import { scimClient } from "../../integrations/scim/client.js";
import { outcomeOf } from "../../support/failures.js";
import { byId, byKey, PASSWORD } from "../../support/people.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { eventsOf } from "../../support/workspaces.js";
import { createDify, DIFY_PASSWORD, VECTORS } from "./dify-install.js";

const t = useTenantry();
let opened;
beforeAll(async () => {
  opened = await openApp(readSettings(t.environment), createLogger("silent"));
  return () => opened.close();
});

/** The command's work without its process, which takes seconds to start. */
async function importInProcess({ database, storage }, options) {
  const output = new PassThrough();
  const report = json(output);
  const defaults = { from: database.url, storage, emails: new Map(), sync: false, json: true, progress() {}, output };
  await importDify(opened.app, opened.databaseUrl, { ...defaults, ...options });
  output.end();
  return await report;
}

/** One workspace in use. Its emails and tokens are not shared with another test. */
async function busyDify() {
  const dify = await createDify();
  onTestFinished(() => dify.drop());
  const { id } = dify;
  const emailOf = (name) => `${name}-${id.team.slice(0, 8)}@example.com`;
  const account = (name, row = {}) => dify.account(name, { email: emailOf(name), ...row });
  const key = (name, row) =>
    dify.add("api_tokens", { id: id[name], tenant_id: id.team, token: `k-${id[name]}`, ...row });
  const dataset = (name, permission, by = "owner") =>
    dify.add("datasets", { id: id[name], tenant_id: id.team, created_by: id[by], permission });
  const grant = (name, to) => dify.add("dataset_permissions", { dataset_id: id[name], account_id: id[to] });
  for (const name of ["owner", "admin", "editor", "normal", "leaver"]) await account(name);
  await account("invitee", { status: "pending" });
  const roles = { owner: "owner", admin: "admin", editor: "editor", normal: "normal" };
  await dify.tenant("team", { ...roles, leaver: "normal", invitee: "editor" });
  await dify.keyFile("team", VECTORS.keys[0].privateKey);
  await dify.add("apps", { id: id.app, tenant_id: id.team, created_by: id.admin });
  await dataset("open", "all_team_members");
  await dataset("partial", "partial_members");
  await grant("partial", "normal");
  await key("appKey", { type: "app", app_id: id.app });
  await key("oldKey", { type: "app", app_id: id.app });
  await key("wideKey", { type: "dataset" });
  const { permissions } = await t.service("check");
  return {
    ...dify,
    ...{ emailOf, account, key, dataset, grant },
    login: (name, password = DIFY_PASSWORD) => t.login(emailOf(name), password),
    /** Runs SQL in Dify, with `:name` for an id. */
    change: (text) => dify.database.query(text.replace(/:(\w+)/g, (_, name) => `'${id[name]}'`)),
    bring: (options = {}) => importInProcess(dify, options),
    sync: (options = {}) => importInProcess(dify, { sync: true, ...options }),
    async roles() {
      const { members } = await t.root.admin.listTenantMembers({ tenantId: id.team });
      return Object.fromEntries(members.map((member) => [dify.nameOf(member.account.id), member.role]));
    },
    /** What an account or a key may view. */
    async reach(name, type = "dataset") {
      const subject = name.endsWith("Key") ? byKey(`k-${id[name]}`) : byId({ id: id[name] });
      const request = { subject, tenantId: id.team, permission: `${type}.view` };
      return (await permissions.listAccessibleResources(request)).resourceIds.map(dify.nameOf).sort();
    },
  };
}

const statusOf = async (accountId) => AccountStatus[(await t.root.admin.getAccount({ accountId })).account.status];

async function stored() {
  const { accounts, memberships, resources, resource_grants, tenant_keys, imported_facts } = await t.database.dump();
  const keys = await t.database.query("select id, confined from api_keys order by id");
  const people = accounts.map((row) => row.replace(/"last_active_at": [^,}]+/, ""));
  return { people, memberships, resources, resource_grants, tenant_keys, imported_facts, keys };
}

test.each(["this release", "a release that kept no facts"])(
  "a cut-over is rehearsed after an import by %s",
  async (by) => {
    const dify = await busyDify();
    const { id } = dify;
    await dify.account("gone", { email: dify.emailOf("gone") });
    await dify.add("account_integrates", { account_id: id.owner, provider: "github", open_id: id.owner });
    await dify.add("invitation_codes", { code: id.code, batch: id.team });
    await dify.bring();
    if (by !== "this release") await t.database.query("delete from imported_facts");
    const [owner, normal, editor] = [await dify.login("owner"), await dify.login("normal"), await dify.login("editor")];
    const local = await t.member(owner, "normal", { tenantId: id.team });
    const { secret } = await owner.permissions.createApiKey({ name: "Ours", permissions: ["app.view"] });
    // With no record, a password that was only hashed anew cannot be told from one that Dify changed.
    const unsure = by === "this release" ? [] : ["editor", "normal", "owner"];
    expect(dify.lines((await dify.bring()).differences)).toEqual(
      unsure.map((name) => `changed_in_dify ${name} password`),
    );

    const newPassword = VECTORS.passwords[1];
    await dify.account("late", { email: dify.emailOf("late") });
    await dify.join("team", "late", "normal", { created_at: "2999-01-01" });
    await dify.key("newKey", { type: "app", app_id: id.app, created_at: "2999-01-01" });
    await dify.keyFile("team", VECTORS.keys[1].privateKey);
    await dify.change(`delete from tenant_account_joins where account_id = :admin;
    update tenant_account_joins set role = 'admin' where account_id = :owner;
    update tenant_account_joins set role = 'owner' where account_id = :editor;
    update accounts set status = 'banned' where id = :leaver;
    update accounts set status = 'closed' where id = :gone;
    update accounts set status = 'active', email = '${dify.emailOf("joined")}' where id = :invitee;
    update accounts set password = '${newPassword.password}', password_salt = '${newPassword.salt}' where id = :normal;
    delete from account_integrates;
    update invitation_codes set status = 'used';
    delete from api_tokens where id = :oldKey;
    update datasets set permission = 'only_me', enable_api = false where id = :open;
    update dataset_permissions set account_id = :late, created_at = '2999-01-01'`);
    const differences = [
      "added_in_dify team invitee membership: none in Tenantry, editor in Dify",
      "added_in_dify team late membership: none in Tenantry, normal in Dify",
      "added_in_dify team late partial grant",
      "added_in_dify team newKey api_key",
      "changed_in_dify 1 signup_code",
      "changed_in_dify gone status: active in Tenantry, closed in Dify",
      "changed_in_dify invitee email",
      "changed_in_dify invitee status: pending in Tenantry, active in Dify",
      "changed_in_dify leaver status: active in Tenantry, banned in Dify",
      "changed_in_dify normal password",
      "changed_in_dify team app app_creator: admin in Tenantry, editor in Dify",
      "changed_in_dify team editor membership: editor in Tenantry, owner in Dify",
      "changed_in_dify team key_pair",
      "changed_in_dify team open dataset: all_team_members in Tenantry, only_me in Dify",
      "changed_in_dify team owner membership: owner in Tenantry, admin in Dify",
      "changed_in_dify team wideKey api_key",
      "removed_in_dify owner github identity",
      "removed_in_dify team admin membership: admin in Tenantry, none in Dify",
      "removed_in_dify team invitee invitation: editor in Tenantry, none in Dify",
      "removed_in_dify team normal partial grant",
      "removed_in_dify team oldKey api_key",
    ];
    const before = await stored();
    const dryRun = await dify.sync({ dryRun: true });
    expect(dify.lines(dryRun.differences)).toEqual(expect.arrayContaining(differences));
    expect(await stored()).toEqual(before);
    const plain = await dify.bring();
    expect(plain.differences).toEqual(dryRun.differences);
    expect(plain.advice.join()).toContain("--sync");
    expect(await dify.reach("oldKey", "app")).toEqual(["app"]);

    const synced = await dify.importInto(t, ["--sync"]);
    expect(synced).toMatchObject({ outcome: "imported", differences: dryRun.differences });
    if (by === "this release") expect(dify.lines(synced.differences)).toEqual(differences);
    expect(await dify.roles()).toEqual({
      ...{ owner: "admin", editor: "owner", normal: "normal", leaver: "normal", invitee: "editor", late: "normal" },
      [local.id]: "normal",
    });
    expect([await statusOf(id.leaver), await statusOf(id.gone)]).toEqual(["BANNED", "CLOSED"]);
    expect(await outcomeOf(normal.accounts.getCurrentAccount({}))).toBe("CREDENTIAL_INVALID");
    expect(await outcomeOf(dify.login("normal"))).toBe("WRONG_PASSWORD");
    expect((await dify.login("normal", newPassword.typed)).id).toBe(id.normal);
    expect((await dify.login("joined")).id).toBe(id.invitee);
    expect([await dify.reach("normal"), await dify.reach("late")]).toEqual([[], ["partial"]]);
    expect([await dify.reach("oldKey", "app"), await dify.reach("newKey", "app")]).toEqual([[], ["app"]]);
    expect(await dify.reach("wideKey")).toEqual(["partial"]);
    const { tenants, permissions } = await t.service("credentials", "check");
    expect((await permissions.checkPermission({ subject: byKey(secret), permission: "app.view" })).allowed).toBe(true);
    for (const { ciphertexts } of VECTORS.keys.slice(0, 2)) {
      const [{ ciphertext, plaintext }] = ciphertexts;
      expect((await tenants.decryptCredential({ tenantId: id.team, ciphertext })).plaintext).toBe(plaintext);
    }
    expect(await t.database.query("select from identities where account_id = $1", [id.owner])).toEqual([]);
    expect(await t.database.query("select status from signup_codes where batch = $1", [id.team])).toEqual([
      { status: "used" },
    ]);
    expect(await eventsOf(t, id.team, "member.removed")).toMatchObject([
      { target_id: id.admin, before: { role: "admin" } },
    ]);
    if (by === "this release") expect(await outcomeOf(editor.tenants.getTenant({}))).toBe("OK");
    expect(await dify.sync()).toMatchObject({ outcome: "unchanged", differences: [] });
  },
);

test.each(["this release", "a release that kept no facts"])(
  "what Tenantry changed after %s imported stays",
  async (by) => {
    const dify = await busyDify();
    const { id } = dify;
    const tenantId = id.team;
    await dify.bring();
    if (by !== "this release") await t.database.query("delete from imported_facts");
    const owner = await dify.login("owner");
    await owner.accounts.changePassword({ currentPassword: DIFY_PASSWORD, newPassword: PASSWORD });
    await owner.tenants.removeMember({ tenantId, accountId: id.leaver });
    await owner.tenants.updateMemberRole({ tenantId, accountId: id.admin, role: "normal" });
    await owner.permissions.revokeApiKey({ tenantId, apiKeyId: id.oldKey });
    await ban(t.root, { id: id.editor });
    await dify.change(`update tenant_account_joins set role = 'admin' where account_id = :leaver;
    update accounts set status = 'uninitialized' where id = :editor`);
    await dify.add("dataset_permissions", { dataset_id: id.partial, account_id: id.leaver, created_at: "2999-01-01" });
    for (const _ of ["once", "again"]) {
      const { outcome, differences } = await dify.sync();
      expect([outcome, ...dify.lines(differences).map((line) => line.split(/[:;]/)[0])]).toEqual([
        "unchanged",
        "left_alone editor status",
        "left_alone team admin membership",
        "left_alone team leaver membership",
        "left_alone team leaver partial grant",
        "left_alone team oldKey api_key",
      ]);
    }
    expect(await dify.roles()).toEqual({ owner: "owner", admin: "normal", editor: "editor", normal: "normal" });
    expect((await dify.login("owner", PASSWORD)).id).toBe(id.owner);
  },
);

test("a workspace keeps one owner and its member limit, whatever both sides did", async () => {
  const dify = await busyDify();
  const { id } = dify;
  await dify.bring();
  await t.root.admin.setTenantMemberRole({ tenantId: id.team, accountId: id.normal, role: "owner" });
  await t.root.tenants.setTenantPlan({ tenantId: id.team, memberLimit: 5 });
  await dify.change(`update tenant_account_joins set role = 'editor' where account_id = :normal;
    update accounts set status = 'active' where id = :invitee`);
  const held = dify.lines((await dify.sync()).differences).join("\n");
  expect(held).toMatch(/invitee membership.*member limit.*normal membership.*no owner/s);
  await dify.change(`delete from tenant_account_joins where account_id = :owner;
    update tenant_account_joins set role = 'normal' where account_id = :normal;
    update tenant_account_joins set role = 'owner' where account_id = :leaver`);
  await dify.sync();
  expect(await dify.roles()).toEqual({
    leaver: "owner",
    normal: "admin",
    admin: "admin",
    editor: "editor",
    invitee: "editor",
  });
});

test("whom the directory has deactivated gets no access from a sync, and takes no seat", async () => {
  const dify = await busyDify();
  const { id } = dify;
  await dify.bring();
  const owner = await dify.login("owner");
  const { baseUrl, secret } = await owner.tenants.createScimToken({ tenantId: id.team, defaultRole: "normal" });
  const scim = scimClient(baseUrl, secret);
  const users = {};
  for (const name of ["editor", "leaver", "gone"]) {
    users[name] = await scim.addUser(dify.emailOf(name), { active: name === "leaver" });
  }
  // Three members, the leaver and an invitation leave one seat.
  await t.root.tenants.setTenantPlan({ tenantId: id.team, memberLimit: 6 });
  for (const name of ["gone", "fresh"]) {
    await dify.account(name);
    await dify.add("tenant_account_joins", { tenant_id: id.team, account_id: id[name], role: "normal" });
  }
  await dify.change(`update tenant_account_joins set role = 'admin' where account_id = :owner;
    update tenant_account_joins set role = 'owner' where account_id = :editor`);
  await dify.sync();
  const roles = await dify.roles();
  expect([roles.owner, roles.editor, roles.fresh, roles.gone]).toEqual(["owner", "editor", "normal", undefined]);
  expect([await dify.reach("gone"), await dify.reach("editor")]).toEqual([[], []]);

  await dify.change("delete from tenant_account_joins where account_id = :leaver");
  await dify.sync();
  expect([(await dify.roles()).leaver, (await scim.setActive(users.leaver, false)).status]).toEqual([undefined, 200]);
});

test("what Dify deleted is banned or archived, but neither another Dify nor a partial dump deletes anything", async () => {
  const [dify, other] = [await busyDify(), await busyDify()];
  const { id } = dify;
  await dify.tenant("side", { owner: "owner" });
  await dify.bring();
  expect(await other.sync()).toMatchObject({ outcome: "imported", differences: [] });
  await dify.change("alter table api_tokens rename to aside");
  await expect(dify.sync()).rejects.toThrow("lost the table api_tokens");
  await dify.change(`alter table aside rename to api_tokens; delete from tenants where id = :side;
    delete from accounts where id = :leaver; delete from apps`);
  await dify.account("again", { email: dify.emailOf("leaver") });
  await dify.sync();
  expect([await statusOf(id.leaver), await statusOf(other.id.leaver)]).toEqual(["BANNED", "ACTIVE"]);
  expect((await dify.login("leaver")).id).toBe(id.again);
  expect(await t.database.query("select status from tenants where id = $1", [id.side])).toEqual([
    { status: "archive" },
  ]);
  expect([await dify.reach("owner", "app"), await other.reach("appKey", "app")]).toEqual([[], ["app"]]);
});

test("a key does not work where Dify has the API switched off, until that is switched on and synced", async () => {
  const dify = await busyDify();
  await dify.key("boundKey", { type: "dataset" });
  await dify.add("dataset_api_token_bindings", { api_token_id: dify.id.boundKey, dataset_id: dify.id.open });
  await dify.change("update apps set enable_api = false; update datasets set enable_api = false where id = :open");
  const reaches = () => Promise.all([dify.reach("appKey", "app"), dify.reach("boundKey"), dify.reach("wideKey")]);
  expect(dify.lines((await dify.bring()).repairs).filter((line) => line.startsWith("key_"))).toEqual([
    "key_dataset_switched_off team boundKey open",
    "key_dataset_switched_off team wideKey open",
    "key_switched_off team appKey",
    "key_switched_off team boundKey",
    "key_switched_off team oldKey",
  ]);
  expect(await reaches()).toEqual([[], [], ["partial"]]);
  await dify.change("update apps set enable_api = true; update datasets set enable_api = true");
  await dify.sync();
  expect(await reaches()).toEqual([["app"], ["open"], ["open", "partial"]]);
});

test("an email that is no address is reported as it was, and --email replaces the placeholder later", async () => {
  const dify = await busyDify();
  const { id } = dify;
  await dify.account("ana", { email: "ana@my_corp.com" });
  await dify.account("taro", { email: "taro.@example.jp" });
  expect(dify.lines((await dify.bring()).repairs)).toEqual(
    expect.arrayContaining([
      "email_invalid ana ana@my_corp.com ana@dify.invalid",
      "email_invalid taro taro.@example.jp taro@dify.invalid",
    ]),
  );
  await expect(dify.bring({ emails: new Map([[id.ana, t.root.email]]) })).rejects.toThrow("another account");
  const emails = new Map([
    [id.ana, dify.emailOf("ana")],
    [id.owner, dify.emailOf("else")],
  ]);
  const repaired = await dify.bring({ emails });
  expect([repaired.outcome, ...dify.lines(repaired.warnings)]).toEqual([
    "imported",
    "email_not_replaced owner",
    "email_placeholder taro taro.@example.jp",
  ]);
  expect(await dify.sync({ emails })).toMatchObject({ outcome: "unchanged", differences: [] });
  expect((await dify.login("ana")).id).toBe(id.ana);
});

test("an active account takes a shared email from a pending one that was never used", async () => {
  const dify = await busyDify();
  const { account } = await t.root.admin.createAccount({ email: dify.emailOf("owner"), name: "Never used" });
  expect((await dify.bring()).outcome).toBe("stopped");
  await dify.bring({ renameDuplicates: true });
  expect((await dify.login("owner")).id).toBe(dify.id.owner);
  expect((await t.root.admin.getAccount({ accountId: account.id })).account.email).toBe(`${account.id}@dify.invalid`);

  await dify.account("twin", { email: dify.emailOf("Invitee") });
  await dify.bring({ renameDuplicates: true });
  expect((await dify.login("invitee")).id).toBe(dify.id.twin);
});

test("a model of one's own must have Dify's names, and what lies in a dataset or a key created outlives a sync", async () => {
  const own = await startTenantry();
  onTestFinished(() => own.stop());
  const dify = await busyDify();
  const { id } = dify;
  const { source } = await own.root.admin.getModel({});
  await own.root.admin.applyModel({ source: source.replaceAll("dataset_operator", "librarian") });
  expect((await dify.importInto(own)).error.message).toContain("lacks the role dataset_operator");
  const withDocuments = source.replace(
    "  workflow:",
    "  document: { actions: [view], parents: [dataset] }\n  workflow:",
  );
  await own.root.admin.applyModel({ source: withDocuments });
  await dify.importInto(own);
  const { permissions } = await own.service("resources");
  const document = { tenantId: id.team, type: "document", id: "one" };
  await permissions.registerResource({ ...document, creatorId: id.wideKey, parent: { type: "dataset", id: id.open } });
  await dify.change("delete from datasets; delete from api_tokens where id = :wideKey");
  expect(dify.lines((await dify.importInto(own, ["--sync"])).differences).join()).toMatch(/open dataset.*lie in it/);
  expect((await permissions.getResource(document)).resource.creatorId).toBe(id.owner);
});
