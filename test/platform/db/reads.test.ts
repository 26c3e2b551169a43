import sql, { raw } from "sql-template-tag";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { readSettings } from "../../../src/platform/config/settings.js";
import { OPERATOR } from "../../../src/platform/db/transaction.js";
import { createLogger } from "../../../src/platform/log.js";
import { FACTS_FUNCTION } from "../../../src/policy/facts-function.js";
import { openApp } from "../../../src/server/wiring/open-app.js";
import { withConnection } from "../../support/database.js";
import { failureOf, times } from "../../support/failures.js";
import { byId } from "../../support/people.js";
import { holdLock, metricsOf } from "../../support/probes.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";

const t = useTenantry({ env: { TENANTRY_READ_CONNECTIONS: "1" } });
const open = () => openApp(readSettings(t.environment), createLogger("error", process.stderr));
let opened;
beforeAll(async () => {
  opened = await open();
});
afterAll(() => opened.close());
const read = (statement, origin = OPERATOR) => opened.app.db.read(origin, statement);
const STATE = sql`select current_setting('enable_seqscan') as seqscan,
  (select count(*)::int from pg_prepared_statements) as prepared`;

test("a read keeps its plan, and leaves the connections of commands as they were", async () => {
  const [first] = await read(STATE);
  expect(first.seqscan).toBe("off");
  expect(first.prepared).toBeGreaterThan(0);
  expect(await read(STATE)).toEqual([first]);
  expect(await opened.app.db.transaction(OPERATOR, (tx) => tx.query(STATE))).toEqual([{ seqscan: "on", prepared: 0 }]);
});

test("a kept plan outlives another replica's migration", async () => {
  await t.database.query("create table growing as select 1 as one");
  expect(await read(sql`select * from growing`)).toEqual([{ one: 1 }]);
  await t.database.query("alter table growing add two integer default 2");
  expect(await read(sql`select * from growing`)).toEqual([{ one: 1, two: 2 }]);
});

test("a read's rows are the driver's own, on its first run and on later ones", async () => {
  const statement = (text) => sql`select ${text}::text as text, null::text as absent, ''::text as empty, false as no,
    0 as zero, 1.5::float8 as float, 9007199254740993 as big, ${new Date(1234)}::timestamptz as time,
    ${[text, null]}::text[] as list, ${Buffer.of(0, 255)}::bytea as bytes, ${{ a: [text] }}::json as json, n
    from generate_series(1, 2) n`;
  for (const text of ["plain", `"{\\},'`, "ü😀".repeat(40_000)]) {
    const expected = await withConnection(t.database.url, (client) => client.query(statement(text)));
    expect(expected.rows[1]).toMatchObject({ text, list: [text, null], n: 2 });
    expect(await read(statement(text))).toStrictEqual(expected.rows);
  }
});

test("a statement that fails, on its first run or half way through a later one, works the next time", async () => {
  const divide = (by) => read(sql`select 6 / (${by}::int - n) as share from generate_series(1, 2) n`);
  for (const by of ["not a number", 2, 2]) {
    await expect(divide(by)).rejects.toThrow();
    expect(await divide(4)).toEqual([{ share: 2 }, { share: 3 }]);
  }
});

test("more statements than a connection may keep are still answered", async () => {
  const { app, close } = await open();
  onTestFinished(close);
  for (const n of [...times(520, (n) => n), 0, 519]) {
    expect(await app.db.read(OPERATOR, raw(`select ${n} as n${n}`))).toEqual([{ [`n${n}`]: n }]);
  }
  expect(await app.db.read(OPERATOR, STATE)).toEqual([{ seqscan: "off", prepared: 500 }]);
});

test("checks outlive another replica's migration that adds a column to the facts", async () => {
  const own = await startTenantry();
  onTestFinished(() => own.stop());
  const { permissions } = await own.service("check");
  const check = () => permissions.checkPermission({ subject: byId(own.root), permission: "tenant.view" });
  expect((await check()).allowed).toBe(true);
  const { name } = FACTS_FUNCTION;
  const [{ takes, gives }] = await own.database.query(`select pg_get_function_arguments(oid) as takes,
    pg_get_function_result(oid) as gives from pg_proc where proname = '${name}'`);
  await own.database.query(`alter function ${name}(${takes}) rename to older_facts;
    create function ${name}(${takes}) returns ${gives.replace("(", "(added text, ")} language sql
    as 'select null, * from older_facts(${times(13, (n) => `$${n + 1}`)})'`);
  expect((await check()).allowed).toBe(true);
});

test("a plan that is stale on every connection is given up, with the stack of its reader", async () => {
  await t.database.query(`create function never_fresh() returns void language plpgsql as $$ begin
    create temporary table changing (one int);
    prepare stale as select * from changing;
    alter table changing add two int;
    execute 'execute stale';
  end $$`);
  const error = await read(sql`select never_fresh()`).catch((error) => error);
  expect(error).toMatchObject({ code: "0A000", stack: expect.stringContaining("Database.inTime") });
});

test("a read that waits ends by its caller's deadline, in the database too", async () => {
  await t.database.query("create table held ()");
  await holdLock(t.database, "lock table held");
  const origin = { actor: { type: "account", id: t.root.id }, ip: "", deadline: Date.now() + 500 };
  expect(await failureOf(read(sql`select from held`, origin))).toMatchObject({ code: "DeadlineExceeded" });
  const waiting = "select from pg_locks where relation = 'held'::regclass and not granted";
  await until("the read to end", async () => (await t.database.query(waiting)).length === 0);
  expect(await read(sql`select 1 as one`)).toEqual([{ one: 1 }]);
});

test("a parsed key counts only while its row is there, unchanged", async () => {
  const vault = (await t.service("credentials")).tenants;
  const { tenantId } = t.root;
  const { ciphertext } = await vault.encryptCredential({ tenantId, plaintext: "secret" });
  const decrypt = () => vault.decryptCredential({ tenantId, ciphertext });
  expect((await decrypt()).plaintext).toBe("secret");
  await t.database.query("delete from tenant_keys");
  expect(await failureOf(decrypt())).toMatchObject({ reason: "CIPHERTEXT_INVALID" });
  // The next key has the same version.
  const next = await vault.encryptCredential({ tenantId, plaintext: "next" });
  expect((await vault.decryptCredential({ tenantId, ciphertext: next.ciphertext })).plaintext).toBe("next");
  expect(await failureOf(decrypt())).toMatchObject({ reason: "CIPHERTEXT_INVALID" });
});

test("checks of a batch that differ only in the action share one look-up", async () => {
  const { permissions } = await t.service("check");
  const lookUps = async () => (await metricsOf(t)).tenantry_check_batch_size_sum;
  const ask = (permission, tenantId = t.root.tenantId) => ({ subject: byId(t.root), tenantId, permission });
  const checks = [ask("tenant.view"), ask("bad"), ask("tenant.view", t.root.id), ask("member.list"), ask("app.create")];
  const before = await lookUps();
  const { results } = await permissions.batchCheckPermissions({ checks });
  expect(results.map(({ result }) => result.value.allowed ?? result.case)).toEqual([true, "error", false, true, true]);
  expect((await lookUps()) - before).toBe(2);
});
