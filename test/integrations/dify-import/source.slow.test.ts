import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { expect, onTestFinished, test } from "vitest";
import { CONFLICTS, DIFFERENCES, REPAIRS, WARNINGS } from "../../../src/integrations/dify-import/rules.js";
import { withConnection } from "../../support/database.js";
import { useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { createDify } from "./dify-install.js";

const t = useTenantry();

async function oneAccount() {
  const dify = await createDify();
  onTestFinished(() => dify.drop());
  await dify.account("ana", { email: `${dify.id.ana}@example.com` });
  return dify;
}

async function expectRefusal(running, reason, cause) {
  const { code, error, stdout, stderr } = await running;
  expect(error).toEqual({ reason, message: expect.stringContaining(cause) });
  expect(code).not.toBe(0);
  return stdout + stderr;
}

test("a user who may only read is enough, with the password in PGPASSWORD", async () => {
  const dify = await oneAccount();
  const user = `reader_${randomUUID().slice(0, 8)}`;
  await dify.database.query(`create role ${user} login password 'reader-secret';
    grant select on all tables in schema public to ${user}`);
  const from = Object.assign(new URL(dify.database.url), { username: user, password: "" }).href;
  const options = { from, env: { PGPASSWORD: "reader-secret" } };

  const wrong = dify.importInto(t, [], { from: from.replace("@", ":wrong-secret@") });
  expect(await expectRefusal(wrong, "CANNOT_RUN", "Cannot connect to Dify's database")).not.toContain("wrong-secret");
  // Bindings that cannot be read must not pass for none.
  await dify.database.query(`revoke select on dataset_api_token_bindings from ${user}`);
  await expectRefusal(dify.importInto(t, [], options), "CANNOT_RUN", "dataset_api_token_bindings");
  await dify.database.query(`grant select on dataset_api_token_bindings to ${user}`);
  expect((await dify.importInto(t, [], options)).counts.accounts).toBe(1);
});

test("it reads one snapshot", async () => {
  const dify = await oneAccount();
  const report = await withConnection(dify.database.url, async (client) => {
    await client.query("begin; lock table tenants");
    const running = dify.importInto(t);
    const waiting = "select from pg_stat_activity where datname = current_database() and wait_event = 'relation'";
    await until("the import to wait", async () => (await dify.database.query(waiting))[0], 100_000);
    await client.query("insert into tenants (name) values ('too late'); commit");
    return running;
  });
  expect(report.counts).toMatchObject({ accounts: 1, workspaces: 0 });
});

test("rows and notes of many batches all arrive, and a missing table is a warning", async () => {
  const dify = await oneAccount();
  await dify.database.query(`drop table invitation_codes;
    insert into accounts (name, email) select 'Many', format('Many%s@example.com', n) from generate_series(1, 2500) n`);
  const { counts, repairs, warnings } = await dify.importInto(t);
  expect(counts.accounts).toBe(2501);
  expect(new Set(repairs.map(({ account_id }) => account_id)).size).toBe(2500);
  expect(warnings).toEqual([{ rule: "table_missing", detail: "invitation_codes" }]);
});

test("text from Dify cannot drive the terminal", async () => {
  const dify = await oneAccount();
  await dify.database.query("update accounts set status = $1", ["\u001b[2J\nImported."]);
  expect((await dify.run(t, ["--dry-run"])).stdout).toContain("(\uFFFD[2J\uFFFDImported.)");
});

test("bad flags and databases that are not Dify's are refused with the cause", async () => {
  const dify = await oneAccount();
  const before = await t.database.query("select id from accounts order by id");
  const refuse = (flags, reason, cause, options?) => expectRefusal(dify.importInto(t, flags, options), reason, cause);
  expect(await refuse([], "INVALID_FIELD", "pgloader", { from: "mysql://u:hidden@127.0.0.1/d" })).not.toContain(
    "hidden",
  );
  await refuse(["--storage", `${dify.storage}/nowhere`], "INVALID_FIELD", "--storage");
  await refuse(["--email", "ana@example.com"], "INVALID_FIELD", "--email");
  await refuse(["--email", `${dify.id.nobody}=x@example.com`], "CANNOT_RUN", dify.id.nobody);
  await refuse([], "CANNOT_RUN", "lacks password", { from: t.database.url });
  await dify.database.query("delete from accounts");
  await refuse([], "CANNOT_RUN", "no accounts");
  await dify.database.query("drop table tenant_account_joins");
  await refuse([], "CANNOT_RUN", "no table tenant_account_joins");
  expect(await t.database.query("select id from accounts order by id")).toEqual(before);
});

test("the migration guide explains every rule", async () => {
  const guide = await readFile(new URL("../../../docs/migrating-from-dify.md", import.meta.url), "utf8");
  const rules = Object.keys({ ...REPAIRS, ...WARNINGS, ...CONFLICTS, ...DIFFERENCES });
  expect(rules.filter((rule) => !guide.includes(`\`${rule}\``))).toEqual([]);
});
