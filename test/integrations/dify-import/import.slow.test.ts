import { timestampDate } from "@bufbuild/protobuf/wkt";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { AccountStatus } from "../../../gen/tenantry/v1/account_pb.js";
import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import { outcomeOf } from "../../support/failures.js";
import { byId, byKey, PASSWORD } from "../../support/people.js";
import { runCli } from "../../support/process.js";
import { useTenantry } from "../../support/tenantry.js";
import { DIFY_PASSWORD, leaveUtc, VECTORS } from "./dify-install.js";
import { codeOf, createDirtyDify, tokenOf } from "./dirty-dify.js";

const REPAIRS = `
  account_closed closed
  account_status_unknown frozen frozen
  code_duplicate 3
  code_status_changed 5 reserved
  code_status_changed 6 unused
  code_unusable 7
  code_user_missing 2 gone
  creator_replaced main left removed
  creator_replaced main oldBot
  current_cleared archived normal
  current_cleared main editor
  email_duplicate kimCase KIM@example.com kimCase@dify.invalid
  email_duplicate kimCopy kim@example.com kimCopy@dify.invalid
  email_invalid local admin@localhost local@dify.invalid
  email_normalized ana ana@example.com
  email_normalized kimCase kim@example.com
  field_cleaned ana last_login_ip
  field_cleaned messy interface_theme
  field_cleaned messy name
  field_cleaned messy timezone
  field_cleaned odd name
  field_cleaned own custom_config
  field_cleaned ownerless custom_config
  grant_duplicate main normal partial
  grant_flag_ignored main operator partial
  grant_not_member main invitee partial
  grant_not_member main removed partial
  grant_unused main normal private
  identity_ambiguous admin adminLink google
  identity_ambiguous editor editorLink google
  identity_duplicate ana staleLink github
  invitation_dropped shared kimCopy kim@example.com
  invitation_unaccepted main invitee invitation invitee@example.com
  inviter_missing main editor gone
  key_binding_dropped main emptiedKey gone
  key_binding_dropped main foreignKey unowned
  key_duplicate main otherTwinKey
  key_duplicate main twinKey
  key_reaches_nothing main applessKey
  key_reaches_nothing main emptiedKey
  key_reaches_nothing main foreignKey
  key_tenant_from_app main oldKey
  key_unusable main blankKey
  key_unusable main oddKey
  membership_duplicate main twice admin
  orphan_dropped gone ana tenant_account_joins
  orphan_dropped gone lostBot apps
  orphan_dropped gone lostLink account_integrates
  orphan_dropped homelessKey api_tokens
  orphan_dropped main closed tenant_account_joins
  orphan_dropped main gone tenant_account_joins
  owner_extra shared banned
  owner_extra shared second
  owner_missing ownerless
  password_unreadable corrupt
  role_unknown main messy auditor
  tenant_status_unknown odd suspended
  visibility_unknown main vague everyone`
  .trim()
  .split(/\n */);

const REPAIRS_OF = {
  older: ["orphan_dropped normal gone dataset_permissions"],
  newer: [
    "orphan_dropped main normal gone dataset_permissions",
    "key_binding_dropped main boundKey gone",
    "system_role_dropped messy root",
  ],
};

describe.each(["older", "newer"])("a dirty Dify with the %s columns, into an empty install", (columnSet) => {
  const t = useTenantry({ setUp: false, env: { TENANTRY_SIGNUP_CODES: "true" } });
  const newer = columnSet === "newer";
  const held = {};
  const login = (name) => t.login(`${name}@example.com`, DIFY_PASSWORD);

  async function check(subject, permission, resource?, tenant = "main") {
    const { id } = held.dify;
    const { reason } = await held.service.permissions.checkPermission({
      subject: typeof subject === "string" ? byId({ id: id[subject] }) : subject,
      tenantId: id[tenant],
      permission,
      resourceId: resource && id[resource],
    });
    return DecisionReason[reason];
  }

  async function reach(subject, permission, tenant = "main") {
    const request = { subject, permission, tenantId: held.dify.id[tenant] };
    const { resourceIds } = await held.service.permissions.listAccessibleResources(request);
    return resourceIds.map(held.dify.nameOf).sort();
  }

  beforeAll(async () => {
    const dify = await createDirtyDify(columnSet);
    held.dify = dify;
    await leaveUtc(t.database);
    held.before = { source: await dify.database.dump(), target: await t.database.dump() };
    held.stopped = await dify.importInto(t);
    held.dryRun = await dify.run(t, ["--rename-duplicates", "--dry-run"]);
    held.afterDryRun = await t.database.dump();
    held.report = await dify.importInto(t, ["--rename-duplicates"]);
    expect(held.report).toMatchObject({ code: 0, outcome: "imported" });
    held.imported = await t.database.dump();
    await runCli(["super-admin", "set", "--email", "ana@example.com"], { env: t.environment });
    held.ana = await login("ana");
    const key = await held.ana.admin.createServiceKey({ name: "service", scopes: ["check", "credentials"] });
    held.service = t.as(key.secret);
  });
  afterAll(() => held.dify?.drop());

  test("accounts that share an email stop it, and are named", () => {
    expect(held.stopped).toMatchObject({ code: 1, outcome: "stopped", repairs: [] });
    expect(held.dify.lines(held.stopped.conflicts)).toEqual([
      "email_clash kim kim@example.com in Dify as kim@example.com, active",
      "email_clash kimCase kim@example.com in Dify as KIM@example.com, active",
      "email_clash kimCopy kim@example.com in Dify as kim@example.com, pending",
    ]);
  });

  test("neither a stop nor a dry run writes, and nothing writes to Dify", async () => {
    expect(held.dryRun.code).toBe(0);
    expect(held.afterDryRun).toEqual(held.before.target);
    expect(await held.dify.database.dump()).toEqual(held.before.source);
  });

  test("the report lists each repair and warning, as JSON and as text", () => {
    const { dify, report, dryRun } = held;
    const repairs = dify.lines(report.repairs).map((line) => line.replace(/[\da-f-]{36}/, "invitation"));
    expect(repairs).toEqual([...REPAIRS, ...REPAIRS_OF[columnSet]].sort());
    expect(report.counts).toEqual({
      accounts: 20 + VECTORS.passwords.length,
      identities: 1,
      workspaces: 7,
      private_keys: 2,
      memberships: 21,
      invitations: 1,
      apps: 2,
      datasets: 7,
      grants: 2,
      api_keys: 4,
      signup_codes: 5,
    });
    const keyless = report.warnings.map(({ rule, tenant_id }) => `${rule} ${dify.nameOf(tenant_id)}`).sort();
    expect(keyless).toEqual(["archived", "odd", "own", "ownerless", "swapped"].map((n) => `private_key_missing ${n}`));
    const [notes] = dryRun.stdout.split("Dry run:");
    expect(notes.match(/^ {2}\S/gm)).toHaveLength(repairs.length + keyless.length);
    expect(report.stderr).toContain("Read tenant_account_joins: 27 rows");
    expect(report.advice.join()).toEqual(newer ? "" : expect.stringContaining("tenantry super-admin set --email"));
  });

  test("no secret is printed, and no token, code or private key is stored as it was", async () => {
    const rows = await held.dify.database.query(
      "select token as secret from api_tokens union select code from invitation_codes union select password from accounts",
    );
    const keyLines = VECTORS.keys.flatMap(({ privateKey }) => privateKey.split("\n").slice(10, 12));
    const secrets = [...rows.map(({ secret }) => secret), ...keyLines, "PRIVATE KEY", held.dify.database.url];
    const runs = [held.stopped, held.dryRun, held.report].flatMap(({ stdout, stderr }) => [stdout, stderr]);
    const seen = [...runs, JSON.stringify(held.imported)].join();
    expect(secrets.filter((secret) => secret?.length > 8 && seen.includes(secret))).toEqual([]);
  });

  test("the install counts as set up, and the import is in the audit log", async () => {
    const setup = { setupToken: t.environment.TENANTRY_SETUP_TOKEN, email: "x@example.com", name: "X" };
    expect(await outcomeOf(t.anonymous.accounts.setup({ ...setup, password: PASSWORD }))).toBe("ALREADY_SET_UP");
    const { events } = await held.ana.admin.searchEvents({});
    const imports = events.filter(({ type }) => type === "installation.imported");
    expect(imports.map(({ after }) => after)).toEqual([held.report.counts]);
    expect(held.imported.accounts.filter((row) => row.includes("super_admin"))).toHaveLength(newer ? 1 : 0);
  });

  test("ids, profiles and UTC times are kept", async () => {
    const { id } = held.dify;
    const { account, tenant, role } = await held.ana.accounts.getCurrentAccount({});
    expect(account).toMatchObject({ id: id.ana, language: "zh-Hans", timeZone: "Asia/Shanghai" });
    expect(timestampDate(account.createdAt).toISOString()).toBe("2024-03-10T02:30:00.000Z");
    expect({ role, ...tenant }).toMatchObject({ role: "owner", id: id.main, plan: "team" });
    expect(tenant.customConfig).toEqual({ remove_webapp_brand: true });
    expect((await login("messy")).name).toBe("Mes sy 🙂");
    expect((await (await login("editor")).accounts.getCurrentAccount({})).tenant.id).toBe(id.shared);
    expect(await t.database.query("select id, account_id, provider, open_id from identities")).toEqual([
      { id: id.anaLink, account_id: id.ana, provider: "github", open_id: "1001" },
    ]);
  });

  test.each(VECTORS.passwords.map((vector, index) => ({ ...vector, email: `vector${index}@example.com` })))(
    "an old password works and is re-hashed: $name",
    async ({ email, typed }) => {
      const stored = async () => (await t.database.query("select * from accounts where email = $1", [email]))[0];
      expect(await outcomeOf(t.login(email, `${typed}x`))).toBe("WRONG_PASSWORD");
      expect((await stored()).password_hash).toMatch(/^\$dify-pbkdf2\$/);
      await t.login(email, typed);
      expect((await stored()).password_hash).toMatch(/^\$argon2id\$/);
      expect((await t.login(email, typed)).email).toBe(email);
    },
  );

  test.each([
    ["banned", "ACCOUNT_BANNED"],
    ["frozen", "ACCOUNT_BANNED"],
    ["closed", "WRONG_PASSWORD"],
    ["corrupt", "WRONG_PASSWORD"],
  ])("the %s account cannot sign in", async (name, reason) => {
    expect(await outcomeOf(login(name))).toBe(reason);
  });

  test("accounts that shared an email stay apart, each with its own password and workspaces", async () => {
    const { id } = held.dify;
    const { typed } = VECTORS.passwords[3];
    expect((await login("kim")).id).toBe(id.kim);
    expect(await outcomeOf(t.login("kim@example.com", typed))).toBe("WRONG_PASSWORD");
    expect((await t.login(`${id.kimCase}@dify.invalid`, typed)).id).toBe(id.kimCase);
    expect(await check("kim", "tenant.view")).toBe("NOT_A_MEMBER");
    expect(await check("kimCase", "app.edit")).toBe("ALLOWED");
  });

  test.each([
    ["ana", "tenant.delete", "shared", "ALLOWED"],
    ["second", "tenant.delete", "shared", "PERMISSION_MISSING"],
    ["second", "member.invite", "shared", "ALLOWED"],
    ["admin", "tenant.delete", "ownerless", "PERMISSION_MISSING"],
    ["admin", "member.invite", "ownerless", "ALLOWED"],
    ["twice", "app.use", "main", "ALLOWED"],
    ["twice", "member.invite", "main", "PERMISSION_MISSING"],
    ["messy", "tenant.view", "main", "NOT_A_MEMBER"],
    ["banned", "tenant.view", "main", "ACCOUNT_NOT_ACTIVE"],
    ["newcomer", "tenant.view", "own", "ACCOUNT_NOT_ACTIVE"],
    ["normal", "app.view", "archived", "TENANT_ARCHIVED"],
    ["normal", "app.view", "odd", "TENANT_ARCHIVED"],
  ])("%s, %s in %s: %s", async (account, permission, tenant, reason) => {
    expect(await check(account, permission, undefined, tenant)).toBe(reason);
  });

  test("each member reaches the datasets they reached in Dify, and no other", async () => {
    const datasets = (name, tenant?) => reach(byId({ id: held.dify.id[name] }), "dataset.view", tenant);
    expect(await datasets("ana")).toEqual(["handed", "left", "open", "partial", "private", "vague"]);
    expect(await datasets("editor")).toEqual([...(newer ? [] : ["handed"]), "open", "partial", "private", "vague"]);
    expect(await datasets("admin")).toEqual(newer ? ["handed", "open"] : ["open"]);
    expect(await datasets("normal")).toEqual(["open", "partial"]);
    expect(await datasets("operator")).toEqual(["open", "partial"]);
    expect(await datasets("twice")).toEqual(["open"]);
    expect(await datasets("admin", "ownerless")).toEqual([]);
    expect(await check("removed", "dataset.view", "left")).toBe("NOT_A_MEMBER");
    expect(await check("editor", "app.delete", "bot")).toBe("ALLOWED");
    expect(await check("editor", "app.delete", "oldBot")).toBe("NOT_RESOURCE_CREATOR");
  });

  test("old API keys work, within their confinement", async () => {
    const key = (type, name) => byKey(tokenOf(type, name));
    expect(await reach(key("app", "botKey"), "app.use")).toEqual(["bot"]);
    expect(await reach(key("app", "oldKey"), "app.use")).toEqual(["oldBot"]);
    expect(await reach(key("dataset", "boundKey"), "dataset.upload")).toEqual(["partial"]);
    expect(await reach(key("dataset", "wideKey"), "dataset.upload")).toHaveLength(6);
    expect(await check(key("app", "botKey"), "app.use", "bot")).toBe("ALLOWED");
    expect(await check(key("app", "botKey"), "app.edit", "bot")).toBe("PERMISSION_MISSING");
    expect(await check(key("dataset", "boundKey"), "dataset.view", "open")).toBe("RESOURCE_NOT_SHARED");
    expect(await check(key("dataset", "boundKey"), "dataset.create")).toBe("PERMISSION_MISSING");
    expect(await check(key("dataset", "wideKey"), "dataset.view", "unowned", "ownerless")).toBe("NOT_A_MEMBER");
    for (const dropped of [
      ...["applessKey", "twinKey"].map((name) => key("app", name)),
      ...["emptiedKey", "foreignKey", "homelessKey"].map((name) => key("dataset", name)),
      key("plugin", "oddKey"),
    ]) {
      expect(await check(dropped, "dataset.view")).toBe("SUBJECT_INVALID");
    }
    const { apiKeys } = await held.ana.permissions.listApiKeys({ tenantId: held.dify.id.main });
    expect(apiKeys.map(({ id }) => held.dify.nameOf(id)).sort()).toEqual(["botKey", "boundKey", "oldKey", "wideKey"]);
  });

  test("Dify's ciphertexts open in their own workspace only, and new ones can be made", async () => {
    const { id } = held.dify;
    const { tenants } = held.service;
    for (const [index, tenantId] of [id.main, id.shared].entries()) {
      for (const { ciphertext, plaintext } of VECTORS.keys[index].ciphertexts) {
        expect((await tenants.decryptCredential({ tenantId, ciphertext })).plaintext).toBe(plaintext);
      }
    }
    const [{ ciphertext }] = VECTORS.keys[0].ciphertexts;
    for (const tenantId of [id.shared, id.swapped, id.ownerless]) {
      expect(await outcomeOf(tenants.decryptCredential({ tenantId, ciphertext }))).toBe("CIPHERTEXT_INVALID");
    }
    for (const tenantId of [id.main, id.ownerless]) {
      const made = await tenants.encryptCredential({ tenantId, plaintext: "new" });
      expect((await tenants.decryptCredential({ tenantId, ciphertext: made.ciphertext })).plaintext).toBe("new");
    }
  });

  test("an invitee has no access, even once signed in, until they accept", async () => {
    const tenantId = held.dify.id.main;
    const invitee = await login("invitee");
    expect(await check("invitee", "tenant.view")).toBe("NOT_A_MEMBER");
    expect(t.mail.all).toEqual([]);
    const { invitations } = await held.ana.tenants.listInvitations({ tenantId });
    expect(invitations).toMatchObject([{ email: invitee.email, role: "editor" }]);
    await held.ana.tenants.resendInvitation({ tenantId, invitationId: invitations[0].id });
    await invitee.tenants.acceptInvitation({ token: (await t.mail.next(invitee.email)).token });
    expect(await check("invitee", "app.edit")).toBe("ALLOWED");
  });

  test("only an unused sign-up code works", async () => {
    const fresh = await login("fresh");
    const initialize = (name) =>
      fresh.accounts.initializeAccount({ signupCode: codeOf(name), language: "en-US", timeZone: "UTC" });
    for (const name of ["USED", "withdrawn", "odd", "spent"]) {
      expect(await outcomeOf(initialize(name))).toBe("SIGNUP_CODE_INVALID");
    }
    expect((await initialize("unused")).account.status).toBe(AccountStatus.ACTIVE);
  });

  test("a super admin can give an ownerless workspace an owner, which removes the placeholder", async () => {
    const { ownerless: tenantId, admin: accountId } = held.dify.id;
    await held.ana.admin.setTenantMemberRole({ tenantId, accountId, role: "owner" });
    expect(await check("admin", "tenant.delete", undefined, "ownerless")).toBe("ALLOWED");
    const { tenants } = await login("admin");
    const { members } = await tenants.listMembers({ tenantId });
    expect(members.map(({ account }) => account.name).sort()).toEqual(["admin", "editor"]);
  });
});
