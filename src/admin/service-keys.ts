import { timestampFromDate } from "@bufbuild/protobuf/wkt";
import { defineEntity, type InferEntity, LockMode } from "@mikro-orm/core";
import type {
  CreateServiceKeyRequest,
  CreateServiceKeyResponseSchema,
  ListServiceKeysRequest,
  ListServiceKeysResponseSchema,
  RevokeServiceKeyRequest,
  ServiceKeySchema,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import { asSuperAdmin } from "../core/calls/as-super-admin.js";
import type { Call } from "../core/calls/call.js";
import { keyPart, pageOf } from "../core/calls/paging.js";
import { newServiceKeySecret } from "../core/calls/service-key.js";
import { disableOrphanedWebhooks } from "../core/events/disable-webhooks.js";
import { recordEvent } from "../core/events/record-event.js";
import type { MailContext } from "../core/mail/queue-mail.js";
import { column, idColumn, timeColumns } from "../platform/db/columns.js";
import type { Transaction } from "../platform/db/transaction.js";
import { failure } from "../platform/failure.js";
import { lockInstallation } from "../platform/installation.js";
import type { Reply } from "../platform/reply.js";
import { hashToken, hintOf } from "../platform/secrets/random.js";
import type { AdminContext } from "./context.js";

export const ServiceKeyEntity = defineEntity({
  name: "ServiceKey",
  tableName: "service_keys",
  properties: {
    id: idColumn,
    name: column.text(),
    scopes: column.array(),
    secretHash: column.text(),
    secretHint: column.text(),
    ...timeColumns,
  },
});

export type ServiceKeyRow = InferEntity<typeof ServiceKeyEntity>;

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

export async function createServiceKey(
  app: AdminContext,
  call: Call,
  { name, scopes }: CreateServiceKeyRequest,
): Promise<Reply<typeof CreateServiceKeyResponseSchema>> {
  const { key, secret } = await asSuperAdmin(app, call, (tx) => issueServiceKey(tx, name, scopes));
  return { secret, serviceKey: serviceKeyMessage(key) };
}

export async function listServiceKeys(
  app: AdminContext,
  call: Call,
  request: ListServiceKeysRequest,
): Promise<Reply<typeof ListServiceKeysResponseSchema>> {
  const page = pageOf(request, keyPart.uuid);
  // Ids are ordered by time.
  const found = await app.db.transaction(call, (tx) =>
    tx.em.find(ServiceKeyEntity, page.after ? { id: { $gt: page.after } } : {}, {
      orderBy: { id: "asc" },
      limit: page.limit,
    }),
  );
  const { rows, nextPageToken } = page.finish(found, ({ id }) => id);
  return { serviceKeys: rows.map(serviceKeyMessage), nextPageToken };
}

export async function revokeServiceKey(
  app: AdminContext,
  call: Call,
  { serviceKeyId }: RevokeServiceKeyRequest,
): Promise<object> {
  await asSuperAdmin(app, call, (tx) => deleteServiceKey(app, tx, serviceKeyId));
  return {};
}

function serviceKeyMessage({ id, name, scopes, secretHint, createdAt }: ServiceKeyRow): Reply<typeof ServiceKeySchema> {
  return { id, name, scopes, secretHint, createdAt: timestampFromDate(createdAt) };
}
