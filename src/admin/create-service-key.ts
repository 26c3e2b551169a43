import type {
  CreateServiceKeyRequest,
  CreateServiceKeyResponseSchema,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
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
