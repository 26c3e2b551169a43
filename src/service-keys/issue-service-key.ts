import type { Transaction } from "../db/transaction.js";
import { recordEvent } from "../events/record-event.js";
import { lockInstallation } from "../installation/installation.js";
import { failure } from "../rpc/failure.js";
import { hashToken, hintOf } from "../secrets/random.js";
import { ServiceKeyEntity, type ServiceKeyRow } from "./entities.js";
import { newServiceKeySecret } from "./secret.js";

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
