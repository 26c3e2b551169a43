import sql from "sql-template-tag";
import type { Connection } from "./connection.js";
import { CONFLICTS, DIFFERENCES, REPAIRS, WARNINGS } from "./rules.js";

const BATCH_ROWS = 2000;
const SECTIONS: Record<string, Record<string, string>> = {
  conflicts: CONFLICTS,
  repairs: REPAIRS,
  warnings: WARNINGS,
  differences: DIFFERENCES,
};

const HEADLINES = {
  imported: "Imported.",
  unchanged: "Nothing new to import. Nothing was changed.",
  dry_run: "Dry run: nothing was written. An import would bring:",
  stopped: "Stopped: nothing was written.",
};

export interface Summary {
  outcome: keyof typeof HEADLINES;
  /** How many records of each kind were, or would be, written. */
  counts: Record<string, number>;
  /** What the operator should do next. */
  advice: string[];
}

interface Note {
  rule: string;
  tenant_id: string | null;
  account_id: string | null;
  item: string | null;
  detail: string | null;
}

function notesOf(db: Connection, rules: Record<string, string>): AsyncGenerator<Note[]> {
  const select = sql`select * from dify_notes where rule = any(${Object.keys(rules)})
    order by rule, tenant_id, item, account_id, detail`;
  return db.batches<Note>(select, BATCH_ROWS);
}

/** One JSON object, in pieces. A note leaves out the fields that it has no value for. */
export async function* jsonReport(db: Connection, summary: Summary): AsyncGenerator<string> {
  yield JSON.stringify(summary).slice(0, -1);
  for (const [section, rules] of Object.entries(SECTIONS)) {
    let separator = "";
    yield `,"${section}":[`;
    for await (const notes of notesOf(db, rules)) {
      yield separator + JSON.stringify(notes, (_, value: unknown) => value ?? undefined).slice(1, -1);
      separator = ",";
    }
    yield "]";
  }
  yield "}\n";
}

/** The summary comes last, where it stays on the screen. */
export async function* textReport(db: Connection, { outcome, counts, advice }: Summary): AsyncGenerator<string> {
  const totals: [string, number][] = Object.entries(counts);
  for (const [section, rules] of Object.entries(SECTIONS)) {
    let rule = "";
    let total = 0;
    for await (const notes of notesOf(db, rules)) {
      let text = "";
      for (const note of notes) {
        if (note.rule !== rule) text += `${note.rule}: ${rules[note.rule]}\n`;
        rule = note.rule;
        text += `  ${describe(note)}\n`;
      }
      total += notes.length;
      yield text;
    }
    if (total === 0) continue;
    totals.push([section, total]);
    yield "\n";
  }
  const differs = outcome === "unchanged" && totals.some(([name]) => name === "differences");
  const headline = differs ? "Nothing was changed. Dify and Tenantry differ, as listed above." : HEADLINES[outcome];
  const table = totals.map(([name, total]) => `  ${name.replaceAll("_", " ").padEnd(14)}${total}`);
  yield `${[headline, ...table, ...advice].join("\n")}\n`;
}

function describe({ tenant_id, account_id, item, detail }: Note): string {
  const parts = [tenant_id && `workspace ${tenant_id}`, account_id && `account ${account_id}`, item];
  // Details come from Dify's rows, and must not drive the terminal.
  const line = [...parts, detail !== null && `(${detail})`].filter(Boolean).join(" ");
  return line.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, "\uFFFD");
}
