import { LRUCache } from "lru-cache";
import sql, { type Sql } from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import type { ModelDefinition } from "./definition.js";
import { Model } from "./model.js";
import { DEFAULT_MODEL } from "./read-model.js";

/** What the database function `current_model` gives: the definition only if it is not the one that was named as known. */
export interface ModelRow {
  digest: string;
  definition: ModelDefinition | null;
}

// This cache cannot go stale: every query reads which model is current, and a digest always stands for the same model.
const compiled = new LRUCache<string, Model>({ max: 16 });
let lastDigest = "";

/** The digest to give `current_model`, so that it need not send the definition. */
export function knownDigest(): string {
  return lastDigest;
}

/** An expression that reads the current model in the snapshot of the statement that holds it. `toModel` takes its value. */
export function modelColumn(): Sql {
  return sql`current_model(${lastDigest})`;
}

/** Null means that no model was ever applied. */
export function toModel(row: ModelRow | null | undefined): Model {
  if (!row) return DEFAULT_MODEL;
  const model = compiled.get(row.digest) ?? (row.definition && new Model(row.definition));
  if (!model) throw new Error("The model that was named as known is gone.");
  compiled.set(row.digest, model);
  lastDigest = row.digest;
  return model;
}

/** The model as a transaction sees it. It holds until the commit once any workspace is locked. */
export async function currentModel(tx: Transaction): Promise<Model> {
  const [row] = await tx.query<{ model: ModelRow | null }>(sql`select ${modelColumn()} as model`);
  return toModel(row?.model);
}
