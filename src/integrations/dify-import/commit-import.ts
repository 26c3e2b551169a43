import sql from "sql-template-tag";
import type { EventType } from "../../core/events/types.js";
import { closeAccount } from "../../identity/accounts/close-account.js";
import { StartupError } from "../../platform/config/startup-error.js";
import { newId } from "../../platform/db/columns.js";
import { OPERATOR } from "../../platform/db/transaction.js";
import { reasonOf } from "../../platform/failure.js";
import { type ModelRow, modelColumn, toModel } from "../../policy/model/current-model.js";
import { DEFAULT_MODEL } from "../../policy/model/read-model.js";
import type { IntegrationsContext } from "../context.js";
import { KEY_PERMISSIONS } from "./api-keys.js";
import type { Connection } from "./connection.js";
import { addLateKeys } from "./private-keys.js";
import type { Summary } from "./report.js";
import type { Progress, Staging } from "./staging.js";
import { changesOf } from "./sync/differences.js";

const EVENT: EventType = "installation.imported";

function overtaken(what: string): Error {
  return new StartupError(`${what} during the import. Nothing was imported; run the command again.`);
}

/** The only step that locks rows of an install in use. It checks again what the earlier steps took for granted. */
export async function commitImport(
  app: IntegrationsContext,
  staging: Staging,
  intoEmpty: boolean,
  { counts }: Summary,
): Promise<void> {
  const { db } = staging;
  const now = new Date();
  const [installation] = await db.query<{ setup_at: Date | null; secret_key_ids: string[] }>(
    sql`select setup_at, secret_key_ids from installation for no key update`,
  );
  if (intoEmpty && installation?.setup_at) throw overtaken("The install was set up");
  if (!installation?.secret_key_ids.includes(app.keyring.currentId)) throw overtaken("The secret key was rotated");
  await requireDifyModel(db);
  await addLateKeys(staging, app.keyring);
  // This import may make members of accounts from an earlier one, which must not have been closed meanwhile.
  const [joining] = await db.query<{ closed: boolean | null }>(sql`select bool_or(status = 'closed') as closed from (
    select status from accounts where id in (
      select account_id from dify_tenant_account_joins m join dify_accounts a on a.id = m.account_id where not a.is_new
    ) order by id for share) held`);
  if (joining?.closed) throw overtaken("An account was closed");

  await db.query(sql`update installation set setup_at = ${now}, updated_at = ${now} where setup_at is null`);
  await db.query(sql`insert into events (id, type, actor_type, target_type, target_id, after, ip, created_at)
    values (${newId()}, ${EVENT}, 'operator', 'installation', '', ${JSON.stringify(counts)}, '', ${now})`);
  await db.commit();
  app.wakeups.wake("events");
}

/** Refuses a model in force that lacks a name which the import writes. The permissions imply their types. */
export async function requireDifyModel(db: Connection): Promise<void> {
  const [row] = await db.query<{ model: ModelRow | null }>(sql`select ${modelColumn()} as model`);
  const { roles, permissions } = toModel(row?.model);
  const missing = [
    ...[...DEFAULT_MODEL.roles.keys()].filter((key) => !roles.has(key)).map((key) => `the role ${key}`),
    ...KEY_PERMISSIONS.filter((name) => !permissions.has(name)).map((name) => `the permission ${name}`),
  ];
  if (missing.length === 0) return;
  throw new StartupError(
    `The model in force lacks ${missing.join(", ")}. Add what Dify needs to it, and apply it. Nothing was imported.`,
  );
}

export async function listClosed(db: Connection): Promise<string[]> {
  const rows = await db.query<{ id: string }>(
    sql`select account_id as id from ${changesOf("status")} c where dify = 'closed'`,
  );
  return rows.map(({ id }) => id);
}

/** Closes, as an administrator would, the accounts that a committed sync has banned because Dify closed them. */
export async function closeAccounts(app: IntegrationsContext, ids: string[], progress: Progress): Promise<void> {
  for (const id of ids) {
    await app.db
      .transaction(OPERATOR, (tx) => closeAccount(app, tx, id))
      .catch((error: unknown) => {
        progress(`Account ${id} stays banned (${reasonOf(error) ?? "INTERNAL"}). Close it with SetAccountStatus.`);
      });
  }
}
