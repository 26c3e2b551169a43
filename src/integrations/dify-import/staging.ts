import sql, { raw, type Sql } from "sql-template-tag";
import type { IntegrationsContext } from "../context.js";
import type { Connection } from "./connection.js";
import type { Rule } from "./rules.js";
import { readTable, type SourceRow, type SourceTable } from "./source.js";

export interface Context {
  app: IntegrationsContext;
  /** Dify's storage folder. */
  storage: string | undefined;
}

/** A table of Dify's, and its temporary copy `dify_<name>` in Tenantry's database. */
export interface StagedTable extends SourceTable {
  /** The columns of the copy. Every copy also has `n` (the row's number), `created_at` and `updated_at`. */
  columns: string;
  /** The workspace, account and other id that name a row `s` in the report. */
  subject: string;
  /** Does what SQL cannot: it applies input rules, hashes and encrypts. Its result must hold no plain secret. */
  convert?(row: SourceRow, context: Context): object | Promise<object>;
}

const NO_DETAIL = sql`null`;

/** Repairs the copies with bulk SQL, and notes each changed row for the report. In conditions, `s` is that row. */
export class Staging {
  /** A staged row's `created_at, updated_at`. */
  readonly times: Sql;
  /** The id of the Dify install that is being imported. It is set once its accounts are copied. */
  source = "";

  private constructor(
    readonly db: Connection,
    readonly now: Date,
    /** Whether changes that Dify made to records of earlier imports are applied. If not, they are only reported. */
    readonly sync: boolean,
  ) {
    this.times = sql`coalesce(s.created_at, ${now}), coalesce(s.updated_at, s.created_at, ${now})`;
  }

  static async create(db: Connection, sync: boolean): Promise<Staging> {
    // Without nested loops, no wrong estimate can make a step quadratic.
    await db.query(sql`select set_config('enable_nestloop', 'off', true), set_config('jit', 'off', true),
      set_config('work_mem', '32MB', true)`);
    await db.query(sql`create temporary table dify_notes (
      rule text not null, tenant_id uuid, account_id uuid, item text, detail text) on commit drop`);
    return new Staging(db, new Date(), sync);
  }

  async createCopy(table: StagedTable): Promise<void> {
    await this.db.query(sql`create temporary table ${copyOf(table)} (
      n integer, created_at timestamptz, updated_at timestamptz, ${raw(table.columns)}) on commit drop`);
  }

  async append(table: StagedTable, rows: object[]): Promise<void> {
    await this.db.query(sql`insert into ${copyOf(table)}
      select * from json_populate_recordset(null::${copyOf(table)}, ${JSON.stringify(rows)})`);
  }

  async analyze(table: StagedTable): Promise<void> {
    await this.db.query(sql`analyze ${copyOf(table)}`);
  }

  note(table: StagedTable, rule: Rule, where: Sql, detail: Sql = NO_DETAIL): Promise<number> {
    return this.db.count(sql`insert into dify_notes
      select ${rule}, ${raw(table.subject)}, ${detail} from ${copyOf(table)} s where ${where}`);
  }

  /**
   * Notes changed fields in the report, for a table whose `convert` lists in `cleaned` the fields that it had to
   * change.
   */
  async noteCleaned(table: StagedTable, where: Sql): Promise<void> {
    await this.note(table, "field_cleaned", sql`${where} and s.cleaned <> '{}'`, sql`unnest(s.cleaned)`);
  }

  async fix(table: StagedTable, rule: Rule, where: Sql, set: Sql, detail: Sql = NO_DETAIL): Promise<void> {
    if ((await this.note(table, rule, where, detail)) === 0) return;
    await this.db.query(sql`update ${copyOf(table)} s set ${set} where ${where}`);
  }

  async drop(table: StagedTable, rule: Rule, where: Sql, detail: Sql = NO_DETAIL): Promise<void> {
    await this.db.query(sql`with dropped as (delete from ${copyOf(table)} s where ${where} returning s.*)
      insert into dify_notes select ${rule}, ${raw(table.subject)}, ${detail} from dropped s`);
  }

  /** The report names the table that the orphan was in. */
  dropOrphans(table: StagedTable, where: Sql): Promise<void> {
    return this.drop(table, "orphan_dropped", where, sql`${table.name}::text`);
  }

  /** Leaves out rows that need no repair because an earlier run dealt with them. */
  async skip(table: StagedTable, where: Sql): Promise<void> {
    await this.db.query(sql`delete from ${copyOf(table)} s where ${where}`);
  }
}

export function copyOf({ name }: SourceTable): Sql {
  return raw(`dify_${name}`);
}

/** A condition that matches duplicates: of the rows that match `among` and share `key`, all but the first by `order`. */
export function duplicateRows(table: StagedTable, key: Sql, order: Sql, among: Sql = sql`true`): Sql {
  return sql`s.n in (select n from (
    select n, row_number() over (partition by ${key} order by ${order}) as place from ${copyOf(table)} where ${among}
  ) ranked where place > 1)`;
}

const PROGRESS_ROWS = 20_000;

export type Progress = (line: string) => void;

export async function copyTable(
  source: Connection,
  staging: Staging,
  table: StagedTable,
  context: Context,
  progress: Progress,
): Promise<void> {
  await staging.createCopy(table);
  const batches = await readTable(source, table);
  if (!batches && table.presence === "usual") {
    await staging.db.query(sql`insert into dify_notes (rule, detail) values ('table_missing', ${table.name})`);
  }
  let n = 0;
  for await (const batch of batches ?? []) {
    const rows: object[] = [];
    for (const row of batch) {
      const converted = (await table.convert?.(row, context)) ?? row;
      rows.push({ ...converted, n: ++n, created_at: row.created_at, updated_at: row.updated_at });
    }
    await staging.append(table, rows);
    if (n % PROGRESS_ROWS === 0) progress(`Reading ${table.name}: ${n} rows so far`);
  }
  await staging.analyze(table);
  if (batches) progress(`Read ${table.name}: ${n} rows`);
}
