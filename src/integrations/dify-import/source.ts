import sql, { raw } from "sql-template-tag";
import { StartupError } from "../../platform/config/startup-error.js";
import { Connection } from "./connection.js";

const BATCH_ROWS = 1000;
// Longer than any value that Tenantry accepts, so a value that is cut here is refused or shortened later anyway.
const MAX_VALUE_LENGTH = 100_000;

/** Every value is text. A column that this version of Dify lacks is absent. */
export type SourceRow = Partial<Record<string, string | null>>;

export interface SourceTable {
  name: string;
  /** Whether every Dify database has the table, nearly every one, or only some versions. */
  presence: "always" | "usual" | "some versions";
  required: string[];
  optional: string[];
}

/** A read-only snapshot of Dify's database. */
export async function openSource(url: string): Promise<Connection> {
  const source = await Connection.begin(url, "Dify's database", "isolation level repeatable read read only");
  // Row security must fail the import instead of hiding rows: an API key whose binding was hidden would reach more.
  await source.query(sql`set local row_security = off`);
  return source;
}

/** The rows of a table, in batches; undefined if the database may lack the table, and does. */
export async function readTable(
  source: Connection,
  { name, presence, required, optional }: SourceTable,
): Promise<AsyncGenerator<SourceRow[]> | undefined> {
  // The catalog is asked directly, because information_schema leaves out the columns that the user may not read.
  const found = await source.query<{ attname: string }>(
    sql`select attname from pg_attribute where attrelid = to_regclass(${name}) and attnum > 0 and not attisdropped`,
  );
  if (found.length === 0) {
    if (presence !== "always") return undefined;
    throw new StartupError(`--from is not a Dify database: it has no table ${name}. Nothing was imported.`);
  }
  const present = new Set(found.map(({ attname }) => attname));
  const missing = required.filter((column) => !present.has(column));
  if (missing.length > 0) {
    throw new StartupError(`The table ${name} in --from lacks ${missing.join(", ")}. Nothing was imported.`);
  }
  const columns = [...required, ...optional.filter((column) => present.has(column))];
  const list = columns.map((column) => `left("${column}"::text, ${MAX_VALUE_LENGTH}) as "${column}"`);
  return source.batches<SourceRow>(raw(`select ${list.join(", ")} from ${name}`), BATCH_ROWS);
}
