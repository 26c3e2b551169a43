import { timestampFromDate } from "@bufbuild/protobuf/wkt";
import type {
  CreateServiceKeyRequest,
  CreateServiceKeyResponseSchema,
  ListServiceKeysRequest,
  ListServiceKeysResponseSchema,
  RevokeServiceKeyRequest,
  ServiceKeySchema,
} from "../../../gen/tenantry/v1/admin_service_pb.js";
import { asSuperAdmin } from "../../core/calls/as-super-admin.js";
import type { Call } from "../../core/calls/call.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import type { Reply } from "../../platform/reply.js";
import type { AdminContext } from "../context.js";
import type { ServiceKeyRow } from "./entities.js";
import { ServiceKeyEntity } from "./entities.js";
import { deleteServiceKey, issueServiceKey } from "./store.js";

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
