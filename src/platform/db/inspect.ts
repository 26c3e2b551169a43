import pg from "pg";

/** What a database is, holds and allows, as far as Tenantry depends on it. */
export interface DatabaseState {
  version: number;
  standby: boolean;
  readOnly: boolean;
  encoding: string;
  /** The database's and the role's names, quoted where a statement needs that. */
  database: string;
  role: string;
  /** Where Tenantry's tables are, or will be. Null if the search path has no schema that the role may use. */
  schema: string | null;
  installed: boolean;
  mayCreateTables: boolean;
  /** The schema's tables and views. `usable` is the right to read and write, and `owned` the right to alter. */
  tables: { name: string; usable: boolean; owned: boolean }[];
  /** The names of the schema's functions. */
  functions: string[];
  trigramSchema: string | null;
  mayUseTrigrams: boolean;
  trigramsAvailable: boolean;
  mayCreateTrigrams: boolean;
  /** The schema of the table `migrations`. The first release put it in `public`, wherever the other tables went. */
  recordSchema: string;
  /** The state of the table `migrations`. `foreign` means that the table of that name is another program's. */
  record: "none" | "ours" | "foreign" | "unreadable";
  applied: string[];
}

// An install is recognised by the column `installation.sealed_hash_key`. An install further down the search path counts
// only if the role may read it. Otherwise it is someone else's, and this role's install goes in its own schema.
const STATE = `
with install as (
  select n.nspname from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.oid = to_regclass('installation')
    and exists (select from pg_attribute where attrelid = c.oid and attname = 'sealed_hash_key')
    and (n.nspname = current_schema() or has_table_privilege(c.oid, 'select'))
), home as (
  select oid, nspname from pg_namespace where nspname = coalesce((select nspname from install), current_schema())
), trigrams as (
  select n.oid, n.nspname from pg_extension e join pg_namespace n on n.oid = e.extnamespace where extname = 'pg_trgm'
)
select current_setting('server_version_num')::int / 10000 as version, pg_is_in_recovery() as standby,
  current_setting('default_transaction_read_only')::boolean as "readOnly",
  current_setting('server_encoding') as encoding,
  quote_ident(current_database()) as database, quote_ident(current_user) as role,
  (select nspname from home) as schema, exists (select from install) as installed,
  coalesce((select has_schema_privilege(oid, 'create') from home), false) as "mayCreateTables",
  (select coalesce(json_agg(json_build_object('name', relname, 'owned', pg_has_role(relowner, 'usage'), 'usable',
      (select bool_and(has_table_privilege(c.oid, p)) from unnest('{select,insert,update,delete}'::text[]) p))), '[]')
    from pg_class c where relnamespace = (select oid from home) and relkind in ('r', 'p', 'v', 'm', 'f')) as tables,
  array(select proname::text from pg_proc where pronamespace = (select oid from home)) as functions,
  (select nspname from trigrams) as "trigramSchema",
  coalesce((select has_schema_privilege(oid, 'usage') from trigrams), false) as "mayUseTrigrams",
  exists (select from pg_available_extensions where name = 'pg_trgm') as "trigramsAvailable",
  has_database_privilege(current_database(), 'create') as "mayCreateTrigrams"`;

const RECORDS = `
select n.nspname as schema, has_schema_privilege(n.oid, 'usage') and has_table_privilege(c.oid, 'select') as readable,
  array(select attname::text from pg_attribute where attrelid = c.oid and attnum > 0 order by attnum)
    = '{id,name,executed_at}' as familiar
from pg_class c join pg_namespace n on n.oid = c.relnamespace
where c.relname = 'migrations' and n.nspname = any($1::text[])
order by familiar desc, array_position($1::text[], n.nspname::text) limit 1`;

type MigrationRecord = Pick<DatabaseState, "recordSchema" | "record" | "applied">;

async function readRecord(client: pg.ClientBase, home: string, installed: boolean): Promise<MigrationRecord> {
  const { rows } = await client.query<{ schema: string; readable: boolean; familiar: boolean }>(RECORDS, [
    installed ? [home, "public"] : [home],
  ]);
  const [table] = rows;
  if (!table) return { recordSchema: home, record: "none", applied: [] };
  const recordSchema = table.schema;
  if (!table.familiar) return { recordSchema, record: "foreign", applied: [] };
  if (!table.readable) return { recordSchema, record: "unreadable", applied: [] };
  const names = await client.query<{ name: string }>(
    `select name from ${pg.escapeIdentifier(recordSchema)}.migrations order by id`,
  );
  const applied = names.rows.map(({ name }) => name);
  // An empty table of this shape is what a failed start of the first release left behind.
  if (!installed && applied.length > 0) return { recordSchema, record: "foreign", applied: [] };
  return { recordSchema, record: "ours", applied };
}

/** Reads the catalogs, and changes nothing. */
export async function inspectDatabase(client: pg.ClientBase): Promise<DatabaseState> {
  const [state] = (await client.query<Omit<DatabaseState, keyof MigrationRecord>>(STATE)).rows;
  if (!state) throw new Error("The database did not describe itself.");
  return { ...state, ...(await readRecord(client, state.schema ?? "", state.installed)) };
}
