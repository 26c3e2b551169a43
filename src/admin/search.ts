import sql, { empty, join, type Sql } from "sql-template-tag";
import { z } from "zod";
import type { Transaction } from "../db/transaction.js";
import { keyPart, pageOf } from "../rpc/paging.js";

const KEY = z.tuple([keyPart.time, keyPart.uuid]);

/** The LIKE pattern that finds `text` anywhere, with its own `%`, `_` and backslashes standing for themselves. */
export function containing(text: string): string {
  return `%${text.replace(/[\\%_]/g, "\\$&")}%`;
}

/** One page of a table's rows, newest first. A falsy condition is a filter that was not asked for. */
export async function newestFirst<Row extends { id: string; created_at: Date }>(
  tx: Transaction,
  select: Sql,
  conditions: (Sql | "" | undefined)[],
  request: { pageSize: number; pageToken: string },
): Promise<{ rows: Row[]; nextPageToken: string }> {
  const page = pageOf(request, KEY);
  const onward = page.after && sql`(created_at, id) < (${page.after[0]}, ${page.after[1]})`;
  const asked = [...conditions, onward].flatMap((condition) => (condition ? sql`(${condition})` : []));
  const where = asked.length > 0 ? sql`where ${join(asked, " and ")}` : empty;
  const found = await tx.query<Row>(sql`${select} ${where} order by created_at desc, id desc limit ${page.limit}`);
  return page.finish(found, (row) => [row.created_at, row.id]);
}
