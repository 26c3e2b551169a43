import { setTimeout as sleep } from "node:timers/promises";
import type { MigrationObject } from "@mikro-orm/core";
import type { Migration as Steps } from "@mikro-orm/migrations";
import type { Knex, MikroORM } from "@mikro-orm/postgresql";
import pg from "pg";
import { refuseFailed } from "../finding.js";
import { inspectDatabase } from "./inspect.js";
import type { LiveFunction } from "./live-function.js";
import { lockTables } from "./lock-tables.js";
import { checkDatabase, explainMigrationError } from "./requirements.js";

interface Migration {
  name: string;
  /** A start with nothing to apply loads neither the migrations nor their library, and saves their memory. */
  load(): Promise<MigrationObject["class"]>;
}

/** Append only: a released migration is never edited or renamed. None names a schema, not even `public`. */
export const MIGRATIONS: Migration[] = [
  {
    name: "0001-initial-schema",
    load: async () => (await import("./migrations/0001-initial-schema.js")).InitialSchema,
  },
  { name: "0002-read-facts", load: async () => (await import("./migrations/0002-read-facts.js")).ReadFacts },
  { name: "0004-models", load: async () => (await import("./migrations/0004-models.js")).Models },
  { name: "0005-check-facts", load: async () => (await import("./migrations/0005-check-facts.js")).CheckFacts },
  { name: "0006-external-ids", load: async () => (await import("./migrations/0006-external-ids.js")).ExternalIds },
  { name: "0007-webhooks", load: async () => (await import("./migrations/0007-webhooks.js")).Webhooks },
  {
    name: "0008-second-factors",
    load: async () => (await import("./migrations/0008-second-factors.js")).SecondFactors,
  },
  {
    name: "0009-request-allowance",
    load: async () => (await import("./migrations/0009-request-allowance.js")).RequestAllowance,
  },
  { name: "0010-single-sign-on", load: async () => (await import("./migrations/0010-single-sign-on.js")).SingleSignOn },
  { name: "0011-directories", load: async () => (await import("./migrations/0011-directories.js")).Directories },
  {
    name: "0012-imported-facts",
    load: async () => (await import("./migrations/0012-imported-facts.js")).ImportedFacts,
  },
  { name: "0013-kept-plans", load: async () => (await import("./migrations/0013-kept-plans.js")).KeptPlans },
  {
    name: "0014-facts-by-subject",
    load: async () => (await import("./migrations/0014-facts-by-subject.js")).FactsBySubject,
  },
  {
    name: "0015-member-history",
    load: async () => (await import("./migrations/0015-member-history.js")).MemberHistory,
  },
  {
    name: "0016-sign-on-limits",
    load: async () => (await import("./migrations/0016-sign-on-limits.js")).SignOnLimits,
  },
  {
    name: "0017-webhook-makers",
    load: async () => (await import("./migrations/0017-webhook-makers.js")).WebhookMakers,
  },
  {
    name: "0018-retire-by-trigger",
    load: async () => (await import("./migrations/0018-retire-by-trigger.js")).RetireByTrigger,
  },
];

/** With the entities' tables, these are all of Tenantry's. Its schema may hold those of others too. */
export const TABLES_WITHOUT_ENTITIES: string[] = [
  "api_key_resources",
  "awaited_group_members",
  "closed_external_ids",
  "devices",
  "event_feed",
  "group_ancestors",
  "group_children",
  "group_members",
  "imported_facts",
  "imported_tenants",
  "installation",
  "member_history",
  "models",
  "rate_limits",
  "resource_ancestors",
  "resource_grants",
  "retired_releases",
  "webhook_deliveries",
];

const MIGRATION_LOCK = 7_310_001;
const TURN_POLL_MS = 100;

/**
 * Applies the pending migrations and creates the missing functions, all or nothing, and returns the migrations' names.
 * Replicas that start together take turns.
 */
export async function migrate(orm: MikroORM, functions: LiveFunction[]): Promise<string[]> {
  for (;;) {
    // The lock belongs to a transaction, because a session's lock would leak through a pooler. Waiting replicas hold no
    // connection, or they could take the pooler's last one from the replica whose turn it is.
    const applied = await orm.em
      .getKnex()
      .transaction(
        async (holder) => ((await takeTurn(holder)) ? await applyPending(orm, holder, functions) : undefined),
        {
          isolationLevel: "read committed",
        },
      );
    if (applied) return applied;
    await sleep(TURN_POLL_MS);
  }
}

async function takeTurn(holder: Knex.Transaction): Promise<boolean> {
  // Limits that the database sets for its applications are not meant for building an index.
  const { rows } = await holder.raw<{ rows: [{ taken: boolean }] }>(
    `select pg_try_advisory_xact_lock(?) as taken, set_config('statement_timeout', '0', true),
      set_config('idle_in_transaction_session_timeout', '0', true)`,
    [MIGRATION_LOCK],
  );
  return rows[0].taken;
}

async function applyPending(orm: MikroORM, holder: Knex.Transaction, functions: LiveFunction[]): Promise<string[]> {
  const connection: pg.Client = await holder.client.acquireConnection();
  const state = await inspectDatabase(connection);
  const names = MIGRATIONS.map(({ name }) => name);
  const tables = Object.values(orm.getMetadata().getAll()).map(({ tableName }) => tableName);
  refuseFailed(checkDatabase(state, names, tables, functions));
  const pending = MIGRATIONS.filter(({ name }) => !state.applied.includes(name));
  const missing = functions.filter(({ name }) => !state.functions.includes(name));
  if (pending.length + missing.length === 0) return [];

  // Migrations name no schema. What they create goes beside the other tables, and pg_trgm is found wherever it is.
  const path = [state.schema, state.trigramSchema].flatMap((schema) => (schema ? pg.escapeIdentifier(schema) : []));
  await holder.raw("select set_config('search_path', ?, true)", [path.join(", ")]);
  const record = `${pg.escapeIdentifier(state.recordSchema)}.migrations`;
  const { MigrationRunner } = await import("@mikro-orm/migrations");
  const runner = new MigrationRunner(orm.em.getDriver(), { transactional: true }, orm.config);
  runner.setMasterMigration(holder);
  const ours = new Set([...tables, ...TABLES_WITHOUT_ENTITIES]);
  const inUse = state.tables.filter(({ name, owned }) => owned && ours.has(name)).map(({ name }) => name);
  // A new function alone needs no lock, so running replicas are not held up.
  if (pending.length > 0) await lockTables(connection, inUse);
  for (const { name, load } of pending) {
    try {
      if (name === names[0]) {
        await connection.query(`create table if not exists ${record}
          (id serial primary key, name varchar(255), executed_at timestamptz default current_timestamp)`);
      }
      const Class = (await load()) as new (...parts: ConstructorParameters<typeof Steps>) => Steps;
      await runner.run(new Class(orm.em.getDriver(), orm.config), "up");
      await connection.query(`insert into ${record} (name) values ($1)`, [name]);
    } catch (error) {
      throw explainMigrationError(error, name, state);
    }
  }
  for (const { statement } of missing) await connection.query(statement);
  return pending.map(({ name }) => name);
}
