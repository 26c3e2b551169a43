import { timestampDate } from "@bufbuild/protobuf/wkt";
import sql from "sql-template-tag";
import type { ApiKeySchema } from "../../../gen/tenantry/v1/permission_pb.js";
import type {
  CreateApiKeyRequest,
  CreateApiKeyResponseSchema,
  ListApiKeysRequest,
  ListApiKeysResponseSchema,
  RevokeApiKeyRequest,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import { recordEvent } from "../../core/events/record-event.js";
import { failure, invalidField } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { hashToken, hintOf, randomToken } from "../../platform/secrets/random.js";
import type { Model } from "../../policy/model/model.js";
import type { ResourcePermission } from "../../policy/permissions.js";
import { asMember } from "../../workspaces/tenants/lock-tenant.js";
import type { AccessContext } from "../context.js";
import { ApiKeyEntity, type ApiKeyRow } from "../entities.js";
import { nameOf } from "../resources/access.js";
import { type ListedResource, requireWithinCreator } from "./within-creator.js";

// The prefix is only for people and secret scanners. A key is found by its hash, so imported ones work with any prefix.
const PREFIX = "tak_";

export function createApiKey(
  app: AccessContext,
  call: Call,
  request: CreateApiKeyRequest,
): Promise<Reply<typeof CreateApiKeyResponseSchema>> {
  const { name } = request;
  const { maxApiKeys } = app.settings;
  const expiresAt = request.expiresAt ? timestampDate(request.expiresAt) : null;
  if (expiresAt && expiresAt <= new Date()) throw invalidField("expires_at", "must be in the future");

  return asMember(app, call, async (tx, { tenant: { id: tenantId }, rank: { model } }) => {
    const held = request.permissions.map((one, index) => model.resourcePermission(`permissions[${index}]`, one));
    const asked = askedResources(model, held, request);
    await requireWithinCreator(app, tx, call, { permissions: held, resources: asked, expiresAt });
    const permissions = model.inOrder(request.permissions);
    const resources = [...new Map(asked.map((resource) => [nameOf(resource), resource])).values()];
    if ((await tx.em.count(ApiKeyEntity, { tenantId })) >= maxApiKeys) {
      throw failure(
        "LIMIT_REACHED",
        `A workspace has at most ${maxApiKeys} API keys, expired ones included. Revoke one first.`,
      );
    }
    const secret = PREFIX + randomToken();
    const key = tx.em.create(ApiKeyEntity, {
      tenantId,
      name,
      permissions,
      confined: resources.length > 0,
      secretHash: hashToken(secret),
      secretHint: hintOf(secret),
      creatorId: call.account.id,
      expiresAt,
    });
    await tx.query(sql`
      insert into api_key_resources (api_key_id, tenant_id, resource_type, resource_id, created_at, updated_at)
      select ${key.id}, ${tenantId}, type, id, ${tx.now}, ${tx.now}
      from jsonb_to_recordset(${JSON.stringify(resources)}) as listed(type text, id text)`);
    const after = { name, permissions, resources, expires_at: expiresAt?.toISOString() ?? null };
    recordEvent(tx, { type: "api_key.created", tenantId, target: ["api_key", key.id], after });
    return { apiKey: apiKeyMessage(key, resources), secret };
  });
}

/**
 * Returns the resources that the request lists for the key. A resource that none of the key's permissions applies to is
 * refused: it is a mistake, and the check of the creator's own access would not cover it.
 */
function askedResources(model: Model, held: ResourcePermission[], request: CreateApiKeyRequest): ListedResource[] {
  const types = held.flatMap(({ type }) => [type.name, ...model.typesOver(type)]);
  return request.resources.map(({ type, id }, index) => {
    const field = `resources[${index}].type`;
    if (types.includes(model.type(field, type).name)) return { type, id };
    throw invalidField(field, "must be the type of one of the key's permissions, or one that can hold it");
  });
}

export function listApiKeys(
  app: AccessContext,
  call: Call,
  request: ListApiKeysRequest,
): Promise<Reply<typeof ListApiKeysResponseSchema>> {
  const page = pageOf(request, keyPart.uuid);
  return app.db.transaction(call, async (tx) => {
    const found = await tx.em.find(
      ApiKeyEntity,
      { tenantId: call.tenantId, ...(page.after && { id: { $gt: page.after } }) },
      { orderBy: { id: "asc" }, limit: page.limit, disableIdentityMap: true },
    );
    const listings = await tx.query<{ id: string; resources: ListedResource[] }>(sql`
      select api_key_id as id,
        json_agg(json_build_object('type', resource_type, 'id', resource_id) order by resource_type, resource_id) as resources
      from api_key_resources where api_key_id = any(${found.map(({ id }) => id)}) group by api_key_id`);
    const byKey = new Map(listings.map(({ id, resources }) => [id, resources]));
    const resourcesOf = ({ id }: { id: string }): ListedResource[] => byKey.get(id) ?? [];
    const { rows, nextPageToken } = page.finish(found, ({ id }) => id, resourcesOf);
    return { apiKeys: rows.map((key) => apiKeyMessage(key, resourcesOf(key))), nextPageToken };
  });
}

/** Revokes an API key. The resources that the key created pass to the workspace's owner, as a departing member's do. */
export function revokeApiKey(app: AccessContext, call: Call, { apiKeyId }: RevokeApiKeyRequest): Promise<object> {
  return asMember(app, call, async (tx, { tenant: { id: tenantId } }) => {
    const key = await tx.em.findOne(ApiKeyEntity, { tenantId, id: apiKeyId });
    if (!key) throw failure("API_KEY_NOT_FOUND", "The workspace has no such API key.");
    await tx.query(sql`update resources set creator_key_id = null, updated_at = ${tx.now},
      creator_id = (select account_id from memberships where tenant_id = ${tenantId} and role = 'owner')
      where creator_key_id = ${key.id}`);
    tx.em.remove(key);
    const before = { name: key.name, permissions: key.permissions };
    recordEvent(tx, { type: "api_key.revoked", tenantId, target: ["api_key", key.id], before });
    return {};
  });
}

function apiKeyMessage(key: ApiKeyRow, resources: ListedResource[]): Reply<typeof ApiKeySchema> {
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
