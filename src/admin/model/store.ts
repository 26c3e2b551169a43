import sql from "sql-template-tag";
import type {
  ApplyModelRequest,
  ApplyModelResponseSchema,
  GetModelResponseSchema,
} from "../../../gen/tenantry/v1/admin_service_pb.js";
import { asSuperAdmin } from "../../core/calls/as-super-admin.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import { OPERATOR, type Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField, invalidFields } from "../../platform/failure.js";
import { lockInstallation } from "../../platform/installation.js";
import type { Reply } from "../../platform/reply.js";
import { YamlMistakes } from "../../platform/text/yaml-file.js";
import { currentModel } from "../../policy/model/current-model.js";
import type { Model } from "../../policy/model/model.js";
import { DEFAULT_MODEL, DEFAULT_SOURCE, type ModelFile, readModel } from "../../policy/model/read-model.js";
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
  // Every command that uses the model locks its workspace's row first. While this lock is held, none of them can begin
  // to use a name that the new model drops. Checks only read, so they are not held up.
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

// A failure travels in gRPC's trailers, of which many clients take no more than 8 KiB. `tenantry model check` has more room.
const MAX_NAMED_MISTAKES = 20;

export function applyModel(
  app: AdminContext,
  call: Call,
  { source, dryRun }: ApplyModelRequest,
): Promise<Reply<typeof ApplyModelResponseSchema>> {
  const model = modelIn(source);
  return asSuperAdmin(app, call, (tx) => storeModel(tx, { source, model }, dryRun));
}

export function getModel(app: AdminContext, call: Call): Promise<Reply<typeof GetModelResponseSchema>> {
  return app.db.transaction(call, storedModel);
}

function modelIn(source: string): Model {
  try {
    return readModel(source);
  } catch (error) {
    if (!(error instanceof YamlMistakes)) throw error;
    throw invalidFields(
      error.mistakes
        .slice(0, MAX_NAMED_MISTAKES)
        .map(({ line, column, message }) =>
          invalidField("source", `line ${line}, column ${column}: ${message.replace(/\.$/, "")}`, "MODEL_INVALID"),
        ),
    );
  }
}
