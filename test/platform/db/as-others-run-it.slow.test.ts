import { once } from "node:events";
import { connect, createServer } from "node:net";
import { dirname, join } from "node:path";
import { TLSSocket } from "node:tls";
import { afterAll, describe, expect, inject, onTestFinished, test } from "vitest";
import { testConnection } from "../../../src/platform/db/connect.js";
import { makeCertificates } from "../../support/certificates.js";
import { tally, times } from "../../support/failures.js";
import { newEmail, PASSWORD } from "../../support/people.js";
import { freePort } from "../../support/wait.js";
import { expectToWork, hosted, ODD, refusalOf, start } from "./hosted.js";

const cluster = inject("postgresUrl");
const certificates = makeCertificates();
afterAll(certificates.remove);

describe("rights", () => {
  test("a role that may not create pg_trgm is told the statement, after which all lives in its own schema", async () => {
    const db = await hosted("create schema authorization ROLE; revoke all on schema public from public");
    const message = await refusalOf(start(db.url));
    expect(await db.tables()).toEqual([]);
    await db.admin(/create extension pg_trgm.*;/.exec(message)[0]);
    await expectToWork(db.url);
    expect(await db.tables()).toContain(`${db.name}.migrations`);
    expect((await db.tables()).filter((table) => !table.startsWith(`${db.name}.`))).toEqual([]);

    // Release 0.1.0 kept this table in public, wherever the others were.
    await db.admin("alter table ROLE.migrations set schema public; grant usage on schema public to ROLE");
    await expectToWork(db.url, false);
    expect(await db.tables()).not.toContain(`${db.name}.migrations`);
  });

  test.each([
    ["may not create tables", "create extension pg_trgm"],
    ["may not use", "create schema authorization ROLE; create schema x; create extension pg_trgm schema x"],
  ])("a role that %s is told a statement that works", async (lack, statements) => {
    const db = await hosted(statements);
    const message = await refusalOf(start(db.url));
    expect(message).toContain(lack);
    await db.admin(message.split("run: ")[1]);
    await expectToWork(db.url);
  });

  test("the schema may have any name", async () => {
    const db = await hosted(
      `create schema "Id-?" authorization ROLE; alter role ROLE set search_path = "Id-?"`,
      "owner ROLE",
    );
    await expectToWork(db.url);
    expect(await db.tables()).toContain("Id-?.accounts");
  });

  test("a role that only reads and writes runs on what the owner has migrated", async () => {
    const db = await hosted();
    await expectToWork(Object.assign(new URL(cluster), { pathname: db.name }).href);
    await db.admin((await refusalOf(start(db.url))).split("run: ")[1]);
    await expectToWork(db.url, false);
  });
});

describe("contents", () => {
  test.each([
    [
      /Dify's database/,
      "create table alembic_version (); create table tenant_account_joins (); create table accounts ()",
    ],
    [/migrations belongs to another program/, "create table migrations (version int)"],
    [
      /migrations belongs to another program/,
      "create table migrations (id serial, name text, executed_at timestamptz); insert into migrations (name) values ('x')",
    ],
    [/sessions belongs to another program/, "create table sessions ()"],
    [/refused migration 0002.*already exists/, "create function current_tenant_id(uuid) returns int return 1"],
  ])("%s is said, and nothing is changed", async (expected, statements) => {
    const db = await hosted(`${statements}; grant all on all tables in schema public to ROLE`, "owner ROLE");
    const before = await db.tables();
    expect(await refusalOf(start(db.url))).toMatch(expected);
    expect(await db.tables()).toEqual(before);
  });
});

describe("the database's own settings", () => {
  const LIBC = "owner ROLE template template0 locale_provider libc locale 'C'";

  test.each(["LATIN1", "SQL_ASCII"])("the encoding %s is refused", async (encoding) => {
    const db = await hosted("", `${LIBC} encoding '${encoding}'`);
    expect(await refusalOf(start(db.url))).toContain(`encoding is ${encoding}`);
  });

  test("under the locale C a search ignores case in every script, and signs stand for themselves", async () => {
    const t = await start((await hosted("", `${LIBC} encoding 'UTF8'`)).url);
    const names = ["Émile Zola", "ΟΔΥΣΣΕΥΣ", "Νίκος", "Иван", "张三", "a.*b (c) [d] \\e ^$ {1}|+?"];
    for (const name of names) await t.root.admin.createAccount({ email: newEmail(), name, password: PASSWORD });
    const found = async (query) => (await t.root.admin.searchAccounts({ query })).accounts.map(({ name }) => name);
    for (const [index, query] of ["émile z", "οδυσσευς", "ΝΊΚΟΣ", "иВАН", "张", names[5].toUpperCase()].entries()) {
      expect(await found(query), query).toEqual([names[index]]);
    }
    for (const query of ["É.ile", "***=a", "(?i)x", "é".repeat(255)]) expect(await found(query), query).toEqual([]);
    await t.root.tenants.createTenant({ name: "École" });
    expect((await t.root.admin.searchTenants({ query: "éCOLE" })).tenants).toHaveLength(1);
    const { tenantId } = t.root;
    for (const name of ["Équipe", "Others"]) await t.root.tenants.createGroup({ tenantId, name });
    expect((await t.root.tenants.listGroups({ tenantId, query: "éQUI" })).groups).toMatchObject([{ name: "Équipe" }]);
    await t.stop();
  });

  test("odd defaults change no date, text or race", async () => {
    const t = await start((await hosted(ODD, "owner ROLE")).url);
    const name = "张三 \\' ?";
    const { account } = await t.root.admin.createAccount({ email: newEmail(), name, password: PASSWORD });
    expect((await t.root.admin.searchAccounts({ query: name })).accounts).toEqual([account]);
    const { tenantId, tenants, permissions } = t.root;
    expect((await permissions.checkPermission({ permission: "tenant.view" })).allowed).toBe(true);
    const invite = () => tenants.inviteMembers({ tenantId, emails: [newEmail()], role: "normal" });
    expect(await tally(times(8, invite))).toEqual({ OK: 8 });
    await t.stop();
  });

  test("a read-only default is refused, and too few connections earn a warning", async () => {
    const db = await hosted("alter role ROLE set default_transaction_read_only = on", "owner ROLE connection limit 9");
    expect(await refusalOf(start(db.url))).toMatch(/read-only/);
    expect((await testConnection(db.url, 17)).findings.filter(({ status }) => status !== "ok")).toMatchObject([
      { status: "warning", message: expect.stringMatching(/9 connections.*up to 17/) },
    ]);
  });
});

describe("connecting", () => {
  /** A front for the cluster, as hosts have. With `tls` it answers PostgreSQL's request for TLS. */
  async function front(address, tls?) {
    const server = createServer(async (plain) => {
      plain.on("error", () => {});
      if (tls) await once(plain, "data").then(() => plain.write("S"));
      const near = tls ? new TLSSocket(plain, { isServer: true, key: tls.key, cert: tls.cert }) : plain;
      const far = connect(Number(new URL(cluster).port), "127.0.0.1").on("error", () => {});
      near.on("error", () => {}).on("close", () => far.destroy());
      near.pipe(far).pipe(near);
    });
    await once(server.listen(address), "listening");
    onTestFinished(() => void server.close());
    return server.address().port;
  }
  const through = async (url, tls) =>
    Object.assign(new URL(url), { port: await front({ host: "127.0.0.1", port: 0 }, tls) }).href;
  const refused = (url) => refusalOf(testConnection(url, 1));

  test("a Unix socket in the query needs no host", async () => {
    const { name } = await hosted("", "owner ROLE");
    const folder = dirname(certificates.ca.certFile);
    await front({ path: join(folder, ".s.PGSQL.5432") });
    await expectToWork(`postgresql://${name}:hush@/${name}?host=${folder}`);
  });

  test("a private authority needs sslrootcert, and works with it", async () => {
    const db = await hosted("", "owner ROLE");
    const url = await through(db.url, certificates.server);
    const root = `sslrootcert=${certificates.ca.certFile}`;
    expect(await refusalOf(start(`${url}?sslmode=require`))).toMatch(/not trusted.*sslrootcert=/);
    expect(await refused(`${url}?sslrootcert=system`)).toMatch(/not trusted/);
    expect(await refused(`${url}?${root}.gone`)).toMatch(/^sslrootcert .*no such file/);
    await expectToWork(`${url}?sslmode=require&${root}`);
    expect((await testConnection(`${url}?sslmode=no-verify`, 1)).findings[1]).toMatchObject({ status: "warning" });

    const misnamed = await through(db.url, certificates.client);
    expect(await refused(`${misnamed}?${root}`)).toMatch(/another host name/);
    const { findings } = await testConnection(`${misnamed}?uselibpqcompat=true&sslmode=verify-ca&${root}`, 1);
    expect(findings[1]).toMatchObject({ status: "ok", message: expect.stringMatching(/^On/) });
  });

  test("each other mistake names its cause and the setting", async () => {
    const { url } = await hosted();
    const changed = (parts) => Object.assign(new URL(url), parts).href;
    expect(await refused(changed({ password: "hush2" }))).toMatch(/authentication failed.*user and password/);
    expect(await refused(changed({ password: "" }))).toMatch(/password.*DATABASE_URL/);
    expect(await refused(changed({ password: "hush%ff" }))).toMatch(/%25/);
    expect(await refused(changed({ pathname: "absent" }))).toMatch(/does not exist.*Create that database/);
    expect(await refused(changed({ port: await freePort() }))).toMatch(/connection refused.*host and port/);
    expect(await refused(`${url}?sslmode=require`)).toMatch(/sslmode=disable/);
    expect(await refused(`${url}?port=99999`)).toMatch(/port is not a number/);
    expect((await testConnection(`${url}?schema=id`, 1)).findings[0].message).toMatch(/^schema= .*ignored/);
    expect(await refused(`${url}?options=-c+nonsense=1`)).toMatch(/nonsense.*DATABASE_URL/);
  });
});
