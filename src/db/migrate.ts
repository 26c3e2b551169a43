import type { MigrationObject } from "@mikro-orm/core";
import type { MikroORM } from "@mikro-orm/postgresql";
import { StartupError } from "../config/startup-error.js";
import { InitialSchema } from "./migrations/0001-initial-schema.js";
import { ReadFacts } from "./migrations/0002-read-facts.js";

/** Append only: a released migration is never edited or renamed. */
export const MIGRATIONS: MigrationObject[] = [
  { name: "0001-initial-schema", class: InitialSchema },
  { name: "0002-read-facts", class: ReadFacts },
];

const MIGRATION_LOCK = 7_310_001;
const OLDEST_POSTGRES = 15;

/** Applies what is pending and returns its names. Replicas that start together take turns. */
export async function migrate(orm: MikroORM): Promise<string[]> {
  // A transaction's lock, because a session's lock would leak through a pooler.
  return await orm.em.getKnex().transaction(async (holder) => {
    const { rows } = await holder.raw<{ rows: { version: number }[] }>(
      "select current_setting('server_version_num')::int / 10000 as version, pg_advisory_xact_lock(?)",
      [MIGRATION_LOCK],
    );
    if ((rows[0]?.version ?? 0) < OLDEST_POSTGRES) {
      throw new StartupError(`Tenantry needs PostgreSQL ${OLDEST_POSTGRES} or later, not ${rows[0]?.version}.`);
    }
    const executed = await orm.migrator.getExecutedMigrations();
    const unknown = executed.find(({ name }) => !MIGRATIONS.some((migration) => migration.name === name));
    if (unknown) {
      throw new StartupError(
        `The database is from a newer release of Tenantry (it has migration ${unknown.name}). Upgrade Tenantry.`,
      );
    }
    return (await orm.migrator.up()).map(({ name }) => name);
  });
}
