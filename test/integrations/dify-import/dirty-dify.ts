import { createDify, VECTORS } from "./dify-install.js";

const LATER = "2024-06-01 12:00:00";

/** The token of the key with this name. */
export const tokenOf = (type, name) => `${type}-${name.padEnd(24, "7")}`;
export const codeOf = (name) => name.padEnd(32, "7");

/** A Dify with every kind of dirt. `gone` is the id of something that was deleted. */
export async function createDirtyDify(columnSet) {
  const dify = await createDify(columnSet);
  const newer = columnSet === "newer";
  await addAccounts(dify, newer);
  await addTenants(dify);
  await addResources(dify, newer);
  await addKeys(dify, newer);
  await addIdentitiesAndCodes(dify);
  return dify;
}

async function addAccounts({ account }, newer) {
  const role = (system_role) => (newer ? { system_role } : {});
  await account("ana", {
    email: " Ana@Example.COM",
    interface_language: "zh-Hans",
    interface_theme: "dark",
    timezone: "Asia/Shanghai",
    last_login_ip: "203.0.113.7, 10.0.0.1",
    ...role("super_admin"),
  });
  for (const name of ["admin", "editor", "normal", "operator", "removed", "twice", "second"]) await account(name);
  for (const [index, vector] of VECTORS.passwords.entries()) await account(`vector${index}`, {}, vector);
  await account("messy", { name: "Mes\nsy 🙂", interface_theme: "neon", timezone: "Mars/Base", ...role("root") });
  await account("invitee", { status: "pending" });
  await account("newcomer", { status: "pending", password: null, password_salt: null });
  await account("banned", { status: "banned" });
  await account("closed", { status: "closed" });
  await account("frozen", { status: "frozen" });
  await account("fresh", { status: "uninitialized" });
  await account("corrupt", { password: "not a hash" });
  await account("local", { email: "admin@localhost" });
  await account("kim", { last_login_at: LATER });
  await account("kimCase", { email: "KIM@example.com" }, VECTORS.passwords[3]);
  await account("kimCopy", { email: "kim@example.com", status: "pending" });
}

async function addTenants({ tenant, join, keyFile, id }) {
  const [key, otherKey] = VECTORS.keys;
  await tenant(
    "main",
    { admin: "admin", normal: "normal", operator: "dataset_operator", banned: "editor", frozen: "editor" },
    { encrypt_public_key: key.publicKey, plan: "team", custom_config: '{"remove_webapp_brand": true}' },
  );
  await keyFile("main", key.privateKey);
  await join("main", "ana", "owner", { current: true });
  await join("main", "editor", "editor", { current: true, invited_by: id.gone });
  await join("main", "invitee", "editor", { current: true });
  await join("main", "twice", "admin");
  await join("main", "twice", "normal");
  await join("main", "messy", "auditor");
  await join("main", "closed", "admin");
  await join("main", "gone", "admin");
  await join("main", "kimCase", "editor");
  await join("gone", "ana", "owner");

  await tenant("shared", { ana: "owner", kim: "normal", kimCopy: "admin" }, { encrypt_public_key: otherKey.publicKey });
  await keyFile("shared", otherKey.privateKey);
  await join("shared", "second", "owner", { created_at: LATER });
  await join("shared", "banned", "owner", { created_at: "2020-01-01" });
  await join("shared", "editor", "normal", { current: true, updated_at: LATER });

  await tenant("ownerless", { admin: "admin", editor: "editor" }, { custom_config: "{broken" });
  await tenant("own", { newcomer: "owner" }, { custom_config: '{"a": "\\u0000"}' });
  await keyFile("own", "not a key");
  await tenant("swapped", { second: "owner" }, { encrypt_public_key: otherKey.publicKey });
  await keyFile("swapped", key.privateKey);
  await tenant("archived", {}, { status: "archive" });
  await join("archived", "normal", "owner", { current: true });
  await tenant("odd", { normal: "owner" }, { status: "suspended", name: " " });
}

async function addResources({ add, id }, newer) {
  const resource = (table, name, tenant, creator, row = {}) =>
    add(table, { id: id[name], tenant_id: id[tenant], created_by: creator && id[creator], ...row });
  const dataset = (name, permission, creator, tenant = "main", row = {}) =>
    resource("datasets", name, tenant, creator, { permission, ...row });
  await resource("apps", "bot", "main", "editor");
  await resource("apps", "oldBot", "main", null);
  await resource("apps", "lostBot", "gone", "ana");
  await dataset("private", "only_me", "editor");
  await dataset("partial", "partial_members", "editor");
  await dataset("open", "all_team_members", "editor");
  await dataset("left", "only_me", "removed");
  await dataset("vague", "everyone", "editor");
  await dataset("handed", "only_me", "editor", "main", newer ? { maintainer: id.admin } : {});
  await dataset("unowned", "only_me", "editor", "ownerless");

  const grant = (name, account, row = {}) =>
    add("dataset_permissions", {
      dataset_id: id[name],
      account_id: id[account],
      ...(newer && { tenant_id: id.main }),
      ...row,
    });
  for (const account of ["normal", "normal", "removed", "invitee"]) await grant("partial", account);
  await grant("partial", "operator", { has_permission: false });
  await grant("private", "normal");
  await grant("gone", "normal");
}

async function addKeys({ add, id }, newer) {
  const key = (name, type, row = {}) =>
    add("api_tokens", { id: id[name], type, tenant_id: id.main, token: tokenOf(type, name), ...row });
  async function bound(name, ...datasets) {
    await key(name, "dataset", newer ? {} : { dataset_id: id[datasets[0]] });
    for (const dataset of newer ? datasets : []) {
      await add("dataset_api_token_bindings", { api_token_id: id[name], dataset_id: id[dataset] });
    }
  }
  await key("botKey", "app", { app_id: id.bot });
  await key("oldKey", "app", { app_id: id.oldBot, tenant_id: null });
  await key("applessKey", "app", { app_id: id.gone });
  await key("wideKey", "dataset");
  await key("homelessKey", "dataset", { tenant_id: null });
  await key("blankKey", "dataset", { token: "" });
  await key("oddKey", "plugin");
  await key("twinKey", "app", { app_id: id.bot });
  await key("otherTwinKey", "app", { app_id: id.oldBot, token: tokenOf("app", "twinKey") });
  await bound("boundKey", "partial", "partial", "gone");
  await bound("emptiedKey", "gone");
  await bound("foreignKey", "unowned");
}

async function addIdentitiesAndCodes({ add, id }) {
  const link = (name, account, provider, open_id, row = {}) =>
    add("account_integrates", { id: id[name], account_id: id[account], provider, open_id, ...row });
  await link("anaLink", "ana", "github", "1001", { updated_at: LATER });
  await link("staleLink", "ana", "github", "1000");
  await link("adminLink", "admin", "google", "2002");
  await link("editorLink", "editor", "google", "2002");
  await link("lostLink", "gone", "github", "3003");

  const used = { status: "used", used_at: LATER, used_by_account_id: id.ana };
  for (const [code, row] of [
    [codeOf("unused"), {}],
    [codeOf("used"), { ...used, used_by_tenant_id: id.gone }],
    [codeOf("USED"), {}],
    [codeOf("withdrawn"), { status: "deprecated" }],
    [codeOf("odd"), { status: "reserved" }],
    [codeOf("spent"), { ...used, status: "unused" }],
    [" - ", {}],
  ]) {
    await add("invitation_codes", { code, ...row });
  }
}
