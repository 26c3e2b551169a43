import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { createDatabase } from "../../support/database.js";
import { runCli } from "../../support/process.js";
import { difySchema } from "./dify-schema.js";

/** Made by make-vectors.py, with hashlib and PyCryptodome. */
export const VECTORS = JSON.parse(readFileSync(new URL("vectors.json", import.meta.url), "utf8"));
export const DIFY_PASSWORD = VECTORS.passwords[0].typed;

/** Gives a database a zone that is not UTC, and in which the schema's default time does not exist. */
export function leaveUtc(database) {
  const name = new URL(database.url).pathname.slice(1);
  return database.query(`alter database ${name} set timezone = 'America/New_York'`);
}

/** An empty Dify. `id.anything` is a UUID that stays the same, and `nameOf` turns it back. */
export async function createDify(columnSet = "newer") {
  const database = await createDatabase();
  const client = new pg.Client(database.url);
  await client.connect();
  await client.query(difySchema(columnSet));
  await leaveUtc(database);
  await client.query(`alter database ${new URL(database.url).pathname.slice(1)} set datestyle = 'SQL, DMY'`);
  const storage = await mkdtemp(join(tmpdir(), "tenantry-dify-"));
  const ids = new Map();
  const id = new Proxy({}, { get: (_, name) => ids.get(name) ?? ids.set(name, randomUUID()).get(name) });

  const dify = {
    database,
    storage,
    id,
    nameOf: (text) => [...ids].reduce((named, [name, uuid]) => named.replaceAll(uuid, name), text),
    add(table, row) {
      const places = Object.keys(row).map((_, index) => `$${index + 1}`);
      return client.query(`insert into ${table} (${Object.keys(row)}) values (${places})`, Object.values(row));
    },
    account(name, row = {}, { password, salt } = VECTORS.passwords[0]) {
      const email = `${name.toLowerCase()}@example.com`;
      return dify.add("accounts", { id: id[name], name, email, password, password_salt: salt, ...row });
    },
    join: (tenant, account, role, row = {}) =>
      dify.add("tenant_account_joins", { tenant_id: id[tenant], account_id: id[account], role, ...row }),
    /** `members` are roles by account. */
    async tenant(name, members = {}, row = {}) {
      await dify.add("tenants", { id: id[name], name, ...row });
      for (const [account, role] of Object.entries(members)) await dify.join(name, account, role);
    },
    async keyFile(tenant, text) {
      await mkdir(join(storage, "privkeys", id[tenant]), { recursive: true });
      await writeFile(join(storage, "privkeys", id[tenant], "private.pem"), text);
    },
    /** Runs the real command against the install of `t`, in a time zone that is neither UTC nor the databases'. */
    run: (t, flags = [], { from = database.url, env = {} } = {}) =>
      runCli(["import-dify", "--from", from, "--storage", storage, ...flags], {
        env: { ...t.environment, TZ: "Asia/Kathmandu", ...env },
      }),
    async importInto(t, flags = [], options = {}) {
      const result = await dify.run(t, ["--json", ...flags], options);
      return { ...result, ...JSON.parse(result.stdout) };
    },
    /** A report's notes as sorted lines, with names for ids. */
    lines: (notes) => notes.map((note) => dify.nameOf(Object.values(note).join(" "))).sort(),
    async drop() {
      await client.end();
      await Promise.all([database.drop(), rm(storage, { recursive: true })]);
    },
  };
  return dify;
}
