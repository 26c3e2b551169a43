import type { RevokeApiKeyRequest } from "../../gen/tenantry/v1/permission_service_pb.js";
import type { App } from "../app.js";
import { recordEvent } from "../events/record-event.js";
import { ApiKeyEntity } from "../permissions/entities.js";
import type { Call } from "../rpc/call.js";
import { failure } from "../rpc/failure.js";
import { asMember } from "../tenants/lock-tenant.js";

export function revokeApiKey(app: App, call: Call, { apiKeyId }: RevokeApiKeyRequest): Promise<object> {
  return asMember(app, call, async (tx, { tenant: { id: tenantId } }) => {
    const key = await tx.em.findOne(ApiKeyEntity, { tenantId, id: apiKeyId });
    if (!key) throw failure("API_KEY_NOT_FOUND", "The workspace has no such API key.");
    tx.em.remove(key);
    const before = { name: key.name, permissions: key.permissions };
    recordEvent(tx, { type: "api_key.revoked", tenantId, target: ["api_key", key.id], before });
    return {};
  });
}
