import type { ApiKeySchema } from "../../gen/tenantry/v1/permission_pb.js";
import type { ResourceType } from "../permissions/catalog.js";
import type { ApiKeyRow } from "../permissions/entities.js";
import type { Reply } from "../rpc/handler.js";
import { timestampOf } from "../rpc/timestamps.js";

export type ListedResource = { type: ResourceType; id: string };

export function apiKeyMessage(key: ApiKeyRow, resources: ListedResource[]): Reply<typeof ApiKeySchema> {
  const { id, tenantId, name, permissions, confined, secretHint } = key;
  return {
    id,
    tenantId,
    name,
    permissions,
    confined,
    resources,
    secretHint,
    creatorId: key.creatorId ?? "",
    expiresAt: timestampOf(key.expiresAt),
    lastUsedAt: timestampOf(key.lastUsedAt),
    createdAt: timestampOf(key.createdAt),
  };
}
