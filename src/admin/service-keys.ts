import type {
  CreateServiceKeyRequest,
  CreateServiceKeyResponseSchema,
  ListServiceKeysRequest,
  ListServiceKeysResponseSchema,
  RevokeServiceKeyRequest,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { keyPart, pageOf } from "../rpc/paging.js";
import { deleteServiceKey } from "../service-keys/delete-service-key.js";
import { ServiceKeyEntity } from "../service-keys/entities.js";
import { issueServiceKey } from "../service-keys/issue-service-key.js";
import { serviceKeyMessage } from "../service-keys/messages.js";
import { asSuperAdmin } from "./as-super-admin.js";

export async function createServiceKey(
  app: App,
  call: Call,
  { name, scopes }: CreateServiceKeyRequest,
): Promise<Reply<typeof CreateServiceKeyResponseSchema>> {
  const { key, secret } = await asSuperAdmin(app, call, (tx) => issueServiceKey(tx, name, scopes));
  return { secret, serviceKey: serviceKeyMessage(key) };
}

export async function listServiceKeys(
  app: App,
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
  app: App,
  call: Call,
  { serviceKeyId }: RevokeServiceKeyRequest,
): Promise<object> {
  await asSuperAdmin(app, call, (tx) => deleteServiceKey(tx, serviceKeyId));
  return {};
}
