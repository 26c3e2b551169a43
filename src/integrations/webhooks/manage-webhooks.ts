import { isDeepStrictEqual } from "node:util";
import type { JsonObject } from "@bufbuild/protobuf";
import sql from "sql-template-tag";
import type {
  CreateWebhookRequest,
  CreateWebhookResponseSchema,
  DeleteWebhookRequest,
  ListWebhooksRequest,
  ListWebhooksResponseSchema,
  RotateWebhookSecretRequest,
  RotateWebhookSecretResponseSchema,
  UpdateWebhookRequest,
  UpdateWebhookResponseSchema,
} from "../../../gen/tenantry/v1/event_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { tenantNotFound } from "../../core/calls/guard.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import { MAKER_GONE } from "../../core/events/disable-webhooks.js";
import { assignPositions, readFeed } from "../../core/events/feed.js";
import { requireKnownTypes } from "../../core/events/list-events.js";
import { recordEvent } from "../../core/events/record-event.js";
import { newId } from "../../platform/db/columns.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import { holdSecretKey } from "../../platform/installation.js";
import { OutboundError } from "../../platform/outbound/outbound.js";
import type { Reply } from "../../platform/reply.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import { withTimeout } from "../../platform/timers.js";
import { TenantEntity } from "../../workspaces/tenants/entities.js";
import type { IntegrationsContext } from "../context.js";
import { newWebhookSecret } from "./attempt-delivery.js";
import { WebhookEntity, type WebhookRow } from "./entities.js";
import { asManager, makerOf, managedBy, withWebhook } from "./lock-webhook.js";
import { webhookMessage } from "./messages.js";

const MAX_WEBHOOKS = 100;
const PREVIOUS_SECRET_MS = 86_400_000;
const LOOK_UP_MS = 2000;

export async function createWebhook(
  app: IntegrationsContext,
  call: Call,
  { url: typed, types, tenantId, description }: CreateWebhookRequest,
): Promise<Reply<typeof CreateWebhookResponseSchema>> {
  requireKnownTypes("types", types);
  const url = await readUrl(app, typed);
  // To start from now, every committed event must first have its feed position.
  while (await assignPositions(app.db));
  const id = newId();
  const secret = newWebhookSecret();
  return await asManager(app, call, async (tx) => {
    if ((await tx.em.count(WebhookEntity)) >= MAX_WEBHOOKS) {
      throw failure("LIMIT_REACHED", `An install has at most ${MAX_WEBHOOKS} webhooks.`);
    }
    if (tenantId && (await tx.em.count(TenantEntity, { id: tenantId })) === 0) throw tenantNotFound();
    const webhook = tx.em.create(WebhookEntity, {
      id,
      url,
      types: [...new Set(types)],
      tenantId: tenantId || null,
      ...makerOf(call),
      description,
      status: "enabled",
      sealedSecret: await seal(app, tx, id, secret),
      queuedPosition: (await readFeed(tx)).last,
    });
    recordEvent(tx, { type: "webhook.created", target: ["webhook", id], after: audited(webhook) });
    return { webhook: webhookMessage(webhook), secret };
  });
}

export async function listWebhooks(
  app: IntegrationsContext,
  call: Call,
  request: ListWebhooksRequest,
): Promise<Reply<typeof ListWebhooksResponseSchema>> {
  const page = pageOf(request, keyPart.uuid);
  const where = { $and: [managedBy(call), page.after ? { id: { $gt: page.after } } : {}] };
  const found = await app.db.transaction(call, (tx) =>
    tx.em.find(WebhookEntity, where, { orderBy: { id: "asc" }, limit: page.limit }),
  );
  const { rows, nextPageToken } = page.finish(found, ({ id }) => id);
  return { webhooks: rows.map(webhookMessage), nextPageToken };
}

export async function updateWebhook(
  app: IntegrationsContext,
  call: Call,
  { webhookId, url: typed, types, allTypes, description, enabled }: UpdateWebhookRequest,
): Promise<Reply<typeof UpdateWebhookResponseSchema>> {
  requireKnownTypes("types", types);
  if (allTypes && types.length > 0) throw invalidField("types", "must be empty if all_types is set");
  const url = typed === undefined ? undefined : await readUrl(app, typed);
  return await withWebhook(app, call, webhookId, async (tx, webhook) => {
    const before = audited(webhook);
    const moved = url !== undefined && url !== webhook.url;
    // Whoever redirects a webhook, or enables one whose maker has gone, answers for it from now on.
    const orphaned =
      enabled && (await tx.query(sql`select from webhooks where id = ${webhookId} and ${MAKER_GONE}`)).length > 0;
    if (orphaned || moved) Object.assign(webhook, makerOf(call));
    webhook.url = url ?? webhook.url;
    webhook.description = description ?? webhook.description;
    if (allTypes || types.length > 0) webhook.types = [...new Set(types)];
    if (moved || (enabled && webhook.status !== "enabled")) webhook.failingSince = null;
    if (enabled !== undefined) webhook.status = enabled ? "enabled" : "disabled";
    const after = audited(webhook);
    if (moved || !isDeepStrictEqual(before, after)) {
      recordEvent(tx, { type: "webhook.updated", target: ["webhook", webhookId], before, after });
    }
    await tx.em.flush();
    return { webhook: webhookMessage(webhook) };
  });
}

export function deleteWebhook(app: IntegrationsContext, call: Call, request: DeleteWebhookRequest): Promise<object> {
  return withWebhook(app, call, request.webhookId, async (tx, webhook) => {
    recordEvent(tx, { type: "webhook.deleted", target: ["webhook", webhook.id], before: audited(webhook) });
    tx.em.remove(webhook);
    return {};
  });
}

export function rotateWebhookSecret(
  app: IntegrationsContext,
  call: Call,
  { webhookId, revokePrevious }: RotateWebhookSecretRequest,
): Promise<Reply<typeof RotateWebhookSecretResponseSchema>> {
  const secret = newWebhookSecret();
  return withWebhook(app, call, webhookId, async (tx, webhook) => {
    const previous = app.keyring.open(webhook.sealedSecret, sealContext(SEALED.webhookSecret, webhookId));
    // The old secret is encrypted again, since a running rotation of the secret key may already have finished that
    // column.
    webhook.sealedPreviousSecret = revokePrevious ? null : await seal(app, tx, webhookId, previous);
    webhook.previousSecretExpiresAt = revokePrevious ? null : tx.after(PREVIOUS_SECRET_MS);
    webhook.sealedSecret = await seal(app, tx, webhookId, secret);
    recordEvent(tx, { type: "webhook.secret_rotated", target: ["webhook", webhookId] });
    return { secret };
  });
}

async function seal({ keyring }: IntegrationsContext, tx: Transaction, id: string, secret: string): Promise<string> {
  await holdSecretKey(tx, keyring);
  return keyring.seal(secret, sealContext(SEALED.webhookSecret, id));
}

/** A URL's path and query often hold a token, so the audit log gets only its origin. */
function audited({ url, types, tenantId, description, status }: WebhookRow): JsonObject {
  return { origin: new URL(url).origin, types, tenant_id: tenantId ?? "", description, status };
}

/**
 * Tells the caller now if a URL is refused. The address rule is applied again at each attempt, so a host name that
 * does not resolve yet is accepted.
 */
async function readUrl(app: IntegrationsContext, typed: string): Promise<string> {
  try {
    await withTimeout(LOOK_UP_MS, app.outbound.addressesOf(typed));
  } catch (error) {
    if (!(error instanceof OutboundError)) throw error;
    const { problem, message } = error;
    if (problem === "url") throw failure("INVALID_FIELD", message, { field: "url" });
    if (problem === "address") throw failure("WEBHOOK_URL_REFUSED", message, { field: "url" });
  }
  return new URL(typed).href;
}
