import pg from "pg";
import { StartupError } from "../config/startup-error.js";
import { type Finding, failed, ok } from "../finding.js";
import { describeError } from "../log.js";
import { OLDEST_POSTGRES } from "./embedded/binaries.js";
import { translateDatabaseError } from "./errors.js";
import type { DatabaseState } from "./inspect.js";
import type { LiveFunction } from "./live-function.js";

const DIFY_TABLES = ["alembic_version", "tenant_account_joins"];
// The tables of the first migration. A clash with a later one is found by that migration, which then rolls back.
const FIRST_TABLES = `installation accounts identities sessions refresh_tokens oauth_flows signing_keys service_keys
  tenants tenant_keys imported_tenants custom_roles memberships invitations signup_codes challenges resources
  resource_grants api_keys api_key_resources events event_feed outbox rate_limits`.split(/\s+/);
const OWN_PLACE = "Give Tenantry a database or a schema of its own. Nothing was changed.";

function quoted(name: string): string {
  return /^[a-z_][a-z0-9_]*$/.test(name) ? name : pg.escapeIdentifier(name);
}

function checkServer({ version, standby, readOnly, role }: DatabaseState): Finding {
  const check = "database version";
  if (version < OLDEST_POSTGRES) {
    return failed(check, `Tenantry needs PostgreSQL ${OLDEST_POSTGRES} or later, not ${version}.`);
  }
  if (standby) return failed(check, "DATABASE_URL leads to a read-only standby. Point it at the primary.");
  if (readOnly) {
    return failed(
      check,
      "The database is read-only, which some hosts make it when its disk is full. Otherwise run: " +
        `alter role ${role} set default_transaction_read_only = off;`,
    );
  }
  return ok(check, `PostgreSQL ${version}, a primary.`);
}

function checkEncoding({ encoding, role }: DatabaseState): Finding {
  const check = "database encoding";
  if (encoding === "UTF8") return ok(check, "UTF8.");
  return failed(
    check,
    `The database's encoding is ${encoding}, and names need UTF8. Make another, and move any data there with pg_dump: ` +
      `create database tenantry_utf8 owner ${role} encoding 'UTF8' locale 'C' template template0;`,
  );
}

/** Why the schema is not Tenantry's to use, if it is not. */
function occupant({ installed, tables, record, recordSchema }: DatabaseState): string | undefined {
  if (installed) return undefined;
  const names = tables.map(({ name }) => name);
  if (DIFY_TABLES.every((name) => names.includes(name))) {
    return "DATABASE_URL leads to Dify's database, which belongs after `tenantry import-dify --from`.";
  }
  const clash = record === "foreign" ? "migrations" : FIRST_TABLES.find((name) => names.includes(name));
  return clash && `The table ${quoted(recordSchema)}.${clash} belongs to another program.`;
}

function checkRights(state: DatabaseState, migrating: boolean, tables: string[]): Finding {
  const check = "database rights";
  const { role } = state;
  const refuse = (lack: string, statement: string): Finding =>
    failed(check, `The role ${role} ${lack}. As an administrator of the database, run: ${statement};`);
  if (state.schema === null) {
    return refuse(
      "has no schema that it may use on its search path",
      `create schema if not exists authorization ${role}; alter role ${role} set search_path = ${role}`,
    );
  }
  const schema = quoted(state.schema);
  const names = new Set([...FIRST_TABLES, ...tables]);
  const ours = state.installed ? state.tables.filter(({ name }) => names.has(name)) : [];
  if (ours.some(({ usable }) => !usable)) {
    return refuse(
      "may not read and write Tenantry's tables",
      `grant select, insert, update, delete on all tables in schema ${schema} to ${role}`,
    );
  }
  if (state.record === "unreadable") {
    const where = quoted(state.recordSchema);
    return refuse(
      "may not read the list of migrations",
      `grant usage on schema ${where} to ${role}; grant select on ${where}.migrations to ${role}`,
    );
  }
  if (migrating && ours.some(({ owned }) => !owned)) {
    return failed(
      check,
      `The role ${role} does not own the tables to migrate. Run \`tenantry migrate\` as their owner.`,
    );
  }
  if (migrating && !state.mayCreateTables) {
    return refuse(`may not create tables in the schema ${schema}`, `grant create on schema ${schema} to ${role}`);
  }
  return ok(check, `The role ${role} has what it needs in the schema ${schema}.`);
}

function trigramAdvice({ role, database, schema }: DatabaseState): string {
  return (
    `The role ${role} may not create the extension pg_trgm. As an administrator, run in the database ${database}: ` +
    `create extension pg_trgm${schema ? ` schema ${quoted(schema)}` : ""};`
  );
}

function checkTrigrams(state: DatabaseState, migrating: boolean): Finding {
  const check = "database extension";
  if (state.trigramSchema !== null) {
    const schema = quoted(state.trigramSchema);
    if (state.mayUseTrigrams || !migrating || state.installed) return ok(check, `pg_trgm is in the schema ${schema}.`);
    return failed(
      check,
      `The extension pg_trgm is in the schema ${schema}, which the role ${state.role} may not use. ` +
        `As an administrator of the database, run: grant usage on schema ${schema} to ${state.role};`,
    );
  }
  if (state.installed) return ok(check, "pg_trgm was removed, so searches read whole tables.");
  if (!state.trigramsAvailable) {
    return failed(check, "The server lacks the extension pg_trgm. Install PostgreSQL's contrib package on it.");
  }
  return state.mayCreateTrigrams
    ? ok(check, "pg_trgm will be created at the first start.")
    : failed(check, trigramAdvice(state));
}

function checkMigrations({ installed, record, applied }: DatabaseState, known: string[]): Finding {
  const check = "database migrations";
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    return failed(
      check,
      `The database is from a newer release of Tenantry (it has migration ${unknown}). Upgrade Tenantry.`,
    );
  }
  if (installed && record !== "unreadable" && applied.length === 0) {
    return failed(
      check,
      "The database has Tenantry's tables but not its table `migrations`. Restore that from the same backup; it may be in the schema public.",
    );
  }
  const pending = known.length - applied.length;
  return ok(check, pending > 0 ? `${pending} to apply, which the next start does.` : "All are applied.");
}

function checkFunctions({ functions: present, mayCreateTables, role }: DatabaseState, needed: LiveFunction[]): Finding {
  const check = "database functions";
  const missing = needed.flatMap(({ name }) => (present.includes(name) ? [] : name)).join(", ");
  if (!missing) return ok(check, "This release's are installed.");
  if (mayCreateTables) return ok(check, `The next start creates ${missing}.`);
  return failed(
    check,
    `The role ${role} may not create the function ${missing}. Run \`tenantry migrate\` as the owner of the tables.`,
  );
}

/** Whether a release with the migrations `known`, entities in `tables` and these functions can run on the database. */
export function checkDatabase(
  state: DatabaseState,
  known: string[],
  tables: string[],
  functions: LiveFunction[],
): Finding[] {
  const basics = [checkServer(state), checkEncoding(state)];
  const taken = occupant(state);
  // If the schema is someone else's, the other checks are skipped: advice on rights would only help the operator to
  // write into the wrong database.
  if (taken) return [...basics, failed("database migrations", `${taken} ${OWN_PLACE}`)];
  const migrating = known.some((name) => !state.applied.includes(name));
  return [
    ...basics,
    checkRights(state, migrating, tables),
    checkTrigrams(state, migrating),
    checkMigrations(state, known),
    // The right to migrate includes the right to create functions.
    ...(migrating ? [] : [checkFunctions(state, functions)]),
  ];
}

/**
 * Explains a migration failure that the catalogs could not predict, such as one caused by a host's own list of allowed
 * extensions.
 */
export function explainMigrationError(error: unknown, migration: string, state: DatabaseState): unknown {
  if (!(error instanceof Error && "severity" in error) || translateDatabaseError(error) !== error) return error;
  const { code = "", message } = error as pg.DatabaseError;
  // The ORM puts the statement first. Only classes 42 and 0A are sure to quote no row.
  const reason = /^(42|0A)/.test(code) ? message.split(" - ").at(-1)?.split("\n")[0] : describeError(error)?.message;
  if (reason?.includes("pg_trgm")) return new StartupError(`${trigramAdvice(state)} (The server said: ${reason}.)`);
  const advice = /^42(P07|710|723)$/.test(code) ? OWN_PLACE : "Nothing was changed.";
  return new StartupError(`The database refused migration ${migration}: ${reason}. ${advice}`);
}
