import sql from "sql-template-tag";
import { recordEvent } from "../../core/events/record-event.js";
import { OPERATOR, type Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { lockInstallation } from "../../platform/installation.js";
import { currentModel } from "../../policy/model/current-model.js";
import { DEFAULT_MODEL, DEFAULT_SOURCE, type ModelFile } from "../../policy/model/read-model.js";
import type { AdminContext } from "../context.js";
import { changesBetween } from "./changes.js";
import { obstaclesTo } from "./in-use.js";

// A failure travels in gRPC's trailers, which are small.
const MAX_NAMED_OBSTACLES = 10;

interface Applied {
  version: number;
  changes: string[];
}

export async function storedModel(tx: Transaction): Promise<{ source: string; version: number }> {
  const [row] = await tx.query<{ source: string; version: number }>(
    sql`select source, version from models order by version desc limit 1`,
  );
  return row ?? { source: DEFAULT_SOURCE, version: 0 };
}

/** Makes a model the one in force. Lock the installation first. */
export async function storeModel(tx: Transaction, { source, model }: ModelFile, dryRun: boolean): Promise<Applied> {
  const current = await currentModel(tx);
  const { version } = await storedModel(tx);
  if (current.digest === model.digest) return { version, changes: [] };
  // Whatever uses the model locks a workspace's row first, so nothing can start to use what is dropped. Checks go on.
  if (!dryRun) await tx.query(sql`lock table tenants in exclusive mode`);
  const obstacles = await obstaclesTo(tx, current, model);
  if (obstacles.length > 0) {
    const more = obstacles.length - MAX_NAMED_OBSTACLES;
    const named = [...obstacles.slice(0, MAX_NAMED_OBSTACLES), ...(more > 0 ? [`There are ${more} more.`] : [])];
    throw failure(
      "MODEL_IN_USE",
      `The model was not applied. ${named.join(" ")} Keep these in it, or change what uses them.`,
    );
  }
  const changes = changesBetween(current, model);
  if (dryRun) return { version, changes };
  await tx.query(sql`insert into models (version, digest, source, definition, created_at)
    values (${version + 1}, ${model.digest}, ${source}, ${JSON.stringify(model.definition)}, ${tx.now})`);
  recordEvent(tx, {
    type: "installation.model_applied",
    target: ["installation", ""],
    before: { version },
    after: { version: version + 1, changes },
  });
  return { version: version + 1, changes };
}

/** Applies TENANTRY_MODEL, unless it was in force before: a replica that restarts with an old file must undo nothing. */
export async function applyModelAtStart(app: AdminContext, file: ModelFile): Promise<void> {
  const { digest } = file.model;
  const { version, changes, replaced } = await app.db.transaction(OPERATOR, async (tx) => {
    await lockInstallation(tx);
    const isCurrent = (await currentModel(tx)).digest === digest;
    const known =
      digest === DEFAULT_MODEL.digest || (await tx.query(sql`select from models where digest = ${digest}`)).length > 0;
    if (known && !isCurrent) return { version: (await storedModel(tx)).version, changes: [], replaced: true };
    return { ...(await storeModel(tx, file, false)), replaced: false };
  });
  if (changes.length > 0) app.log.info({ version }, "the model of TENANTRY_MODEL was applied");
  if (replaced) {
    app.log.warn(
      { version },
      "TENANTRY_MODEL names an earlier model and is ignored; to go back to it, run: tenantry model apply",
    );
  }
}
