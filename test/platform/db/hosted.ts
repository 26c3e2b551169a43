import { randomUUID } from "node:crypto";
import { expect, inject, onTestFinished } from "vitest";
import { withConnection } from "../../support/database.js";
import { startTenantry } from "../../support/tenantry.js";

const cluster = inject("postgresUrl");

/** Defaults that another product may have given the database. */
export const ODD = [
  "datestyle = 'SQL, DMY'",
  "timezone = 'Asia/Kolkata'",
  "default_transaction_isolation = 'serializable'",
  "array_nulls = off",
  "standard_conforming_strings = off",
  "bytea_output = 'escape'",
  "intervalstyle = 'sql_standard'",
  "client_encoding = 'LATIN1'",
]
  .map((setting) => `alter database ROLE set ${setting}`)
  .join(";");

const run = (url, text) => withConnection(url, async (client) => (await client.query(text)).rows);

/** A database and a role of the same name, with no rights but those that `statements` grant to ROLE. */
export async function hosted(statements = "", options = "") {
  const name = `hosted_${randomUUID().slice(0, 8)}`;
  await run(cluster, `create role ${name} login password 'hush'`);
  await run(cluster, `create database ${name} ${options.replace("ROLE", name)}`);
  onTestFinished(() => run(cluster, `drop database ${name} with (force)`));
  const adminUrl = Object.assign(new URL(cluster), { pathname: name }).href;
  const admin = (text) => run(adminUrl, text.replaceAll("ROLE", name));
  await admin(statements);
  const url = Object.assign(new URL(adminUrl), { username: name, password: "hush" }).href;
  const tables = async () =>
    (await admin("select schemaname || '.' || tablename as name from pg_tables where schemaname !~ '^(pg_|inf)'"))
      .map((row) => row.name)
      .sort();
  return { name, url, admin, tables };
}

export const start = (url, setUp = true) => startTenantry({ env: { DATABASE_URL: url }, setUp });

export async function refusalOf(starting) {
  const error = await starting.then(
    () => expect.unreachable("It started"),
    (refusal) => refusal,
  );
  expect(error.name, error.stack).toBe("StartupError");
  expect(error.message).not.toMatch(/hush|\n/);
  return error.message;
}

export async function expectToWork(url, setUp = true) {
  const t = await start(url, setUp);
  const { id, tenantId = undefined, accounts, permissions } = setUp ? t.root : await t.login("root@example.com");
  expect((await accounts.getCurrentAccount({})).account.id).toBe(id);
  expect((await permissions.checkPermission({ tenantId, permission: "tenant.view" })).allowed).toBe(true);
  await t.stop();
}
