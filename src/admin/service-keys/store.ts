import { LockMode } from "@mikro-orm/core";
import { newServiceKeySecret } from "../../core/calls/service-key.js";
import { disableOrphanedWebhooks } from "../../core/events/disable-webhooks.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { MailContext } from "../../core/mail/queue-mail.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { lockInstallation } from "../../platform/installation.js";
import { hashToken, hintOf } from "../../platform/secrets/random.js";
import { ServiceKeyEntity, type ServiceKeyRow } from "./entities.js";

const MAX_SERVICE_KEYS = 1000;

export async function issueServiceKey(
  tx: Transaction,
  name: string,
  askedScopes: string[],
): Promise<{ key: ServiceKeyRow; secret: string }> {
  await lockInstallation(tx);
  if ((await tx.em.count(ServiceKeyEntity)) >= MAX_SERVICE_KEYS) {
    throw failure("LIMIT_REACHED", `An install has at most ${MAX_SERVICE_KEYS} service keys. Revoke one first.`);
  }
  const secret = newServiceKeySecret();
  const scopes = [...new Set(askedScopes)];
  const key = tx.em.create(ServiceKeyEntity, {
    name,
    scopes,
    secretHash: hashToken(secret),
    secretHint: hintOf(secret),
  });
  recordEvent(tx, { type: "service_key.created", target: ["service_key", key.id], after: { name, scopes } });
  return { key, secret };
}

export async function deleteServiceKey(app: MailContext, tx: Transaction, id: string): Promise<ServiceKeyRow> {
  const key = await tx.em.findOne(ServiceKeyEntity, id, { lockMode: LockMode.PESSIMISTIC_WRITE });
  if (!key) throw failure("SERVICE_KEY_NOT_FOUND", "No such service key exists. It may have been revoked already.");
  tx.em.remove(key);
  const before = { name: key.name, scopes: key.scopes };
  recordEvent(tx, { type: "service_key.revoked", target: ["service_key", id], before });
  await disableOrphanedWebhooks(app, tx);
  return key;
}
