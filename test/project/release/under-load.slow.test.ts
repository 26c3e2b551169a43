import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { MIGRATIONS } from "../../../src/platform/db/migrate.js";
import { runCli } from "../../support/process.js";
import { until } from "../../support/wait.js";
import { databaseOfRelease, RELEASES } from "./recorded.js";

async function upgradeOfRelease() {
  const database = await databaseOfRelease(RELEASES["0.1.0"]);
  onTestFinished(() => database.drop());
  const env = { ...RELEASES["0.1.0"].scene.settings, DATABASE_URL: database.url };
  return {
    database,
    async connect() {
      const client = new pg.Client(database.url).on("error", () => {});
      await client.connect();
      onTestFinished(() => client.end());
      return client;
    },
    async migrate() {
      const { code, stderr } = await runCli(["migrate"], { env });
      expect(code, stderr).toBe(0);
      expect(await database.query("select from migrations")).toHaveLength(MIGRATIONS.length);
    },
  };
}

test.each([
  ["accounts", "resource_grants"],
  ["resource_grants", "accounts"],
  ["sessions", "resources"],
])("an upgrade gives way to a transaction that has read %s and goes on to %s", async (first, second) => {
  const { database, connect, migrate } = await upgradeOfRelease();
  const replica = await connect();
  await replica.query(`begin; select from ${first}`);
  const migrated = migrate();
  const waiting = `select from pg_locks where not granted and relation = '${first}'::regclass
    and database = (select oid from pg_database where datname = current_database())`;
  await until("the upgrade to wait", async () => (await database.query(waiting)).length > 0, 60_000);
  await replica.query(`select from ${second}; commit`);
  await migrated;
});

test("an upgrade gets through unceasing reads of the tables in opposite orders, and none of them fails", async () => {
  const { connect, migrate } = await upgradeOfRelease();
  const tables = ["accounts", "sessions", "memberships", "resources", "resource_grants"];
  let going = true;
  const readers = [tables, tables, tables.toReversed()].map(async (order) => {
    const replica = await connect();
    while (going) await replica.query(`select from ${order.join(", ")} limit 1`);
  });
  await Promise.all([
    migrate().finally(() => {
      going = false;
    }),
    ...readers,
  ]);
});

test("an upgrade does not wait for another product's table in the same schema", async () => {
  const { database, connect, migrate } = await upgradeOfRelease();
  await database.query("create table orders (id int)");
  await (await connect()).query("begin; select from orders");
  await migrate();
});
