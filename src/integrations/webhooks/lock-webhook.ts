import type { FilterQuery } from "@mikro-orm/core";
import sql from "sql-template-tag";
import { asSuperAdmin } from "../../core/calls/as-super-admin.js";
import type { Call } from "../../core/calls/call.js";
import { credentialInvalid } from "../../core/calls/caller-failures.js";
import type { CoreContext } from "../../core/context.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { lockInstallation } from "../../platform/installation.js";
import { WebhookEntity, type WebhookRow } from "./entities.js";

/** The caller as a webhook's maker. */
export function makerOf({ caller }: Call): Pick<WebhookRow, "makerType" | "makerId"> {
  if (caller.type !== "account" && caller.type !== "service_key") throw credentialInvalid();
  return { makerType: caller.type, makerId: caller.id };
}

/** A super admin manages every webhook. A service key manages those that it made, and those with no recorded maker. */
export function managedBy({ caller }: Call): FilterQuery<WebhookRow> {
  return caller.type === "service_key" ? { $or: [{ makerId: caller.id }, { makerId: null }] } : {};
}

/** Finds a webhook that the caller manages. A service key is told that someone else's webhook does not exist. */
export function findWebhook(tx: Transaction, call: Call, id: string): Promise<WebhookRow> {
  const failHandler = (): Error => failure("WEBHOOK_NOT_FOUND", "No such webhook exists. ListWebhooks lists them.");
  return tx.em.findOneOrFail(WebhookEntity, { $and: [{ id }, managedBy(call)] }, { failHandler });
}

/** Runs a super admin's or a service's command under the installation's lock, so that such commands take turns. */
export function asManager<Result>(
  app: CoreContext,
  call: Call,
  work: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  if (call.caller.type === "account") return asSuperAdmin(app, call, work);
  return app.db.transaction(call, async (tx) => {
    await lockInstallation(tx);
    // The key may have been revoked while the call waited.
    const live = await tx.query(sql`select from service_keys where id = ${makerOf(call).makerId} for share`);
    if (live.length === 0) throw credentialInvalid();
    return await work(tx);
  });
}

/** Runs a command on one webhook, which is locked. */
export function withWebhook<Result>(
  app: CoreContext,
  call: Call,
  id: string,
  work: (tx: Transaction, webhook: WebhookRow) => Promise<Result>,
): Promise<Result> {
  return asManager(app, call, async (tx) => {
    await tx.query(sql`select from webhooks where id = ${id} for no key update`);
    return await work(tx, await findWebhook(tx, call, id));
  });
}
