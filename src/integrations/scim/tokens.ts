import sql from "sql-template-tag";
import type { ScimTokenSchema } from "../../../gen/tenantry/v1/tenant_pb.js";
import type { TenantService } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Handlers } from "../../core/calls/handler.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import { recordEvent } from "../../core/events/record-event.js";
import { onHttpPort } from "../../identity/providers/urls.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { hashToken, hintOf, randomToken } from "../../platform/secrets/random.js";
import { TOKEN_CONFIRMED } from "../../workspaces/directory/link.js";
import { findAssignableRole } from "../../workspaces/members/rules.js";
import { asOwner, asOwnerInAnySession } from "../../workspaces/tenants/as-owner.js";
import type { TenantRow } from "../../workspaces/tenants/entities.js";
import type { IntegrationsContext } from "../context.js";
import { ScimTokenEntity, type ScimTokenRow } from "./entities.js";

export const SCIM_PATH = "/scim/v2";
// The prefix is only for people and secret scanners to recognise a token by.
const PREFIX = "tst_";
const MAX_TOKENS = 5;

export function requireScimAllowed({ scimAllowed }: Pick<TenantRow, "scimAllowed">): void {
  if (!scimAllowed) throw failure("FORBIDDEN_BY_POLICY", "The workspace's plan has no SCIM.");
}

function tokenMessage(token: ScimTokenRow, needsConfirmation: boolean): Reply<typeof ScimTokenSchema> {
  const { id, name, defaultRole, secretHint, makerId, lastUsedAt, createdAt } = token;
  const times = { lastUsedAt: timestampOf(lastUsedAt), createdAt: timestampOf(createdAt) };
  return { id, name, defaultRole, secretHint, creatorId: makerId ?? "", needsConfirmation, ...times };
}

async function findToken(tx: Transaction, tenantId: string, id: string): Promise<ScimTokenRow> {
  const token = await tx.em.findOne(ScimTokenEntity, { tenantId, id });
  if (!token) throw failure("SCIM_TOKEN_NOT_FOUND", "The workspace has no such token. ListScimTokens lists them.");
  return token;
}

export const scimTokenHandlers: Handlers<typeof TenantService, IntegrationsContext> = {
  createScimToken: (app, call, { name, defaultRole }) =>
    asOwner(app, call, async (tx, tenant) => {
      const tenantId = tenant.id;
      requireScimAllowed(tenant);
      await findAssignableRole(tx, tenantId, defaultRole, "default_role");
      if ((await tx.em.count(ScimTokenEntity, { tenantId })) >= MAX_TOKENS) {
        throw failure("LIMIT_REACHED", `A workspace has at most ${MAX_TOKENS} SCIM tokens. Revoke one first.`);
      }
      const secret = PREFIX + randomToken();
      const stored = { secretHash: hashToken(secret), secretHint: hintOf(secret) };
      const token = tx.em.create(ScimTokenEntity, { tenantId, makerId: call.account.id, name, defaultRole, ...stored });
      const after = { name, default_role: defaultRole };
      recordEvent(tx, { type: "scim_token.created", tenantId, target: ["scim_token", token.id], after });
      await tx.em.flush();
      return { secret, scimToken: tokenMessage(token, false), baseUrl: onHttpPort(app, SCIM_PATH) };
    }),

  listScimTokens: (app, call) =>
    app.db.transaction(call, async (tx) => {
      const tokens = await tx.em.find(ScimTokenEntity, { tenantId: call.tenantId }, { orderBy: { id: "asc" } });
      const unconfirmed = await tx.query<{ id: string }>(
        sql`select id from scim_tokens k where tenant_id = ${call.tenantId} and not ${TOKEN_CONFIRMED}`,
      );
      const scimTokens = tokens.map((token) =>
        tokenMessage(
          token,
          unconfirmed.some(({ id }) => id === token.id),
        ),
      );
      return { scimTokens, baseUrl: onHttpPort(app, SCIM_PATH) };
    }),

  confirmScimToken: (app, call, { scimTokenId: id }) =>
    asOwner(app, call, async (tx, { id: tenantId }) => {
      (await findToken(tx, tenantId, id)).makerId = call.account.id;
      recordEvent(tx, { type: "scim_token.confirmed", tenantId, target: ["scim_token", id] });
      return {};
    }),

  revokeScimToken: (app, call, { scimTokenId: id }) =>
    asOwnerInAnySession(app, call, async (tx, { id: tenantId }) => {
      const token = await findToken(tx, tenantId, id);
      tx.em.remove(token);
      recordEvent(tx, {
        type: "scim_token.revoked",
        tenantId,
        target: ["scim_token", id],
        before: { name: token.name },
      });
      return {};
    }),
};
