import { expect, onTestFinished, test } from "vitest";
import { inspectDatabase } from "../../src/platform/db/inspect.js";
import { liveFunction } from "../../src/platform/db/live-function.js";
import { MIGRATIONS } from "../../src/platform/db/migrate.js";
import { checkDatabase } from "../../src/platform/db/requirements.js";
import { FACTS_FUNCTION } from "../../src/policy/facts-function.js";
import { withConnection } from "../support/database.js";
import { outcomeOf, times } from "../support/failures.js";
import { startTenantry, useTenantry } from "../support/tenantry.js";

const t = useTenantry();
const check = (server = t) =>
  outcomeOf(server.as(t.root.accessToken).permissions.checkPermission({ permission: "tenant.view" }));
const inspect = () => withConnection(t.database.url, inspectDatabase);

test("replicas that start at once create the missing function, and leave another release's alone", async () => {
  const other = liveFunction("check_facts", "() returns int return 1");
  expect(other.name).not.toBe(liveFunction("check_facts", "() returns int return 2").name);
  await t.database.query(`${other.statement}; drop function ${FACTS_FUNCTION.name}`);

  const missing = await inspect();
  const names = MIGRATIONS.map(({ name }) => name);
  const finding = (state) => checkDatabase(state, names, [], [FACTS_FUNCTION]).at(-1);
  expect(finding(missing)).toMatchObject({ status: "ok", message: expect.stringContaining("The next start creates") });
  expect(finding({ ...missing, mayCreateTables: false })).toMatchObject({
    status: "failed",
    message: expect.stringContaining("tenantry migrate"),
  });

  const replicas = await Promise.all(times(2, () => startTenantry({ beside: t })));
  onTestFinished(() => Promise.all(replicas.map((replica) => replica.stop())));
  expect(await Promise.all([t, ...replicas].map(check))).toEqual(["OK", "OK", "OK"]);
  const installed = await inspect();
  expect(installed.functions).toEqual(expect.arrayContaining([other.name, FACTS_FUNCTION.name, "check_facts"]));
  expect(finding({ ...installed, mayCreateTables: false }).status).toBe("ok");
});

test.each([
  ["0.1.0", "OK"],
  ["0.2.0", "OK"],
  ["0.3.0", "DATABASE_UNAVAILABLE"],
  ["0.10.0", "DATABASE_UNAVAILABLE"],
])("with release %s retired, a check is %s", async (version, outcome) => {
  await t.database.query("insert into retired_releases (version) values ($1)", [version]);
  onTestFinished(() => t.database.query("delete from retired_releases"));
  expect(await check()).toBe(outcome);
});

test("a deactivation and a sign-on connection retire release 0.1.0, whichever way they are written", async () => {
  const owner = await t.owner();
  const member = await t.member(owner, "normal");
  await t.database.query(
    `insert into sso_connections (id, tenant_id, name, protocol, enabled, issuer, client_id, metadata_url, sign_in_url,
      certificates, email_attribute, auto_join, default_role)
    values (gen_random_uuid(), $1, 'Off', 'oidc', false, 'https://idp.example', '', '', '', '{}', '', false, 'normal')`,
    [owner.tenantId],
  );
  const retiredAfter = async (statement) => {
    await t.database.query(statement);
    return (await t.database.query("delete from retired_releases returning version")).map(({ version }) => version);
  };
  expect(await retiredAfter("update memberships set current = current")).toEqual([]);
  expect(await retiredAfter(`update memberships set deactivated = true where account_id = '${member.id}'`)).toEqual([
    "0.1.0",
  ]);
  expect(await retiredAfter("update sso_connections set enabled = true")).toEqual(["0.1.0"]);
});
