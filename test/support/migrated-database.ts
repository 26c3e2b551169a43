import { inject } from "vitest";
import { openOrm } from "../../src/platform/db/database.js";
import { migrate } from "../../src/platform/db/migrate.js";
import { FACTS_FUNCTION } from "../../src/policy/facts-function.js";
import { ENTITIES } from "../../src/server/wiring/entities.js";
import { createDatabase, databaseUrl, withConnection } from "./database.js";

const TEMPLATE = "migrated";
let template: Promise<void> | undefined;

/** The first worker that needs the template migrates it, and the others wait for its lock. */
function makeTemplate() {
  return withConnection(inject("postgresUrl"), async (client) => {
    await client.query("select pg_advisory_lock(1)");
    if ((await client.query("select from pg_database where datname = $1", [TEMPLATE])).rowCount > 0) return;
    // It gets its name last, so that a migration that fails leaves no template behind.
    await client.query("drop database if exists migrating with (force)");
    await client.query("create database migrating");
    const orm = await openOrm({ url: databaseUrl("migrating"), entities: ENTITIES, poolSize: 3, timeoutMs: 0 });
    await migrate(orm, [FACTS_FUNCTION]).finally(() => orm.close(true));
    await client.query(`alter database migrating rename to ${TEMPLATE}`);
  });
}

/** A new database with every migration applied. Copying one is several times cheaper than migrating it. */
export async function createMigratedDatabase() {
  template ??= makeTemplate();
  await template;
  return await createDatabase(TEMPLATE);
}
