import { LockMode } from "@mikro-orm/core";
import type { Transaction } from "../db/transaction.js";
import { recordEvent } from "../events/record-event.js";
import { failure } from "../rpc/failure.js";
import { ServiceKeyEntity, type ServiceKeyRow } from "./entities.js";

export async function deleteServiceKey(tx: Transaction, id: string): Promise<ServiceKeyRow> {
  const key = await tx.em.findOne(ServiceKeyEntity, id, { lockMode: LockMode.PESSIMISTIC_WRITE });
  if (!key) throw failure("SERVICE_KEY_NOT_FOUND", "No such service key exists. It may have been revoked already.");
  tx.em.remove(key);
  const before = { name: key.name, scopes: key.scopes };
  recordEvent(tx, { type: "service_key.revoked", target: ["service_key", id], before });
  return key;
}
