import sql, { empty, type Sql } from "sql-template-tag";
import type {
  ListWebhookDeliveriesRequest,
  ListWebhookDeliveriesResponseSchema,
  ReplayFailedWebhookDeliveriesRequest,
  ReplayFailedWebhookDeliveriesResponseSchema,
  ReplayWebhookDeliveryRequest,
  ReplayWebhookDeliveryResponseSchema,
  TestWebhookRequest,
  TestWebhookResponseSchema,
} from "../../../gen/tenantry/v1/event_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import { storedName } from "../../core/calls/wire-values.js";
import type { CoreContext } from "../../core/context.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { WebhookRow } from "./entities.js";
import { findWebhook, withWebhook } from "./lock-webhook.js";
import { DELIVERY_STATUSES, type DeliveryRow, deliveryMessage } from "./messages.js";

const REPLAYED_AT_ONCE = 10_000;

const COLUMNS = sql`event_id, (select type from events where id = event_id) as event_type, status, attempts, next_attempt_at`;

export function listWebhookDeliveries(
  app: CoreContext,
  call: Call,
  request: ListWebhookDeliveriesRequest,
): Promise<Reply<typeof ListWebhookDeliveriesResponseSchema>> {
  const page = pageOf(request, keyPart.uuid);
  const status = storedName(DELIVERY_STATUSES, request.status);
  return app.db.transaction(call, async (tx) => {
    await findWebhook(tx, call, request.webhookId);
    const found = await tx.query<DeliveryRow>(sql`
      select ${COLUMNS} from webhook_deliveries where webhook_id = ${request.webhookId}
        ${status ? sql`and status = ${status}` : empty} ${page.after ? sql`and event_id < ${page.after}` : empty}
      order by event_id desc limit ${page.limit}`);
    const { rows, nextPageToken } = page.finish(
      found,
      (row) => row.event_id,
      (row) => row.attempts,
    );
    return { deliveries: rows.map(deliveryMessage), nextPageToken };
  });
}

export function testWebhook(
  app: CoreContext,
  call: Call,
  { webhookId }: TestWebhookRequest,
): Promise<Reply<typeof TestWebhookResponseSchema>> {
  return withWebhook(app, call, webhookId, async (tx, webhook) => {
    requireEnabled(webhook);
    const eventId = recordEvent(tx, { type: "webhook.tested", target: ["webhook", webhookId] });
    const rows = await tx.query<DeliveryRow>(sql`
      insert into webhook_deliveries (webhook_id, event_id, next_attempt_at)
      values (${webhookId}, ${eventId}, ${tx.now}) returning ${COLUMNS}`);
    return { delivery: rows.map(deliveryMessage)[0] };
  });
}

export function replayWebhookDelivery(
  app: CoreContext,
  call: Call,
  { webhookId, eventId }: ReplayWebhookDeliveryRequest,
): Promise<Reply<typeof ReplayWebhookDeliveryResponseSchema>> {
  return withWebhook(app, call, webhookId, async (tx, webhook) => {
    const [row] = await replay<DeliveryRow>(tx, webhook, sql`${eventId}`, COLUMNS);
    if (!row) throw failure("WEBHOOK_DELIVERY_NOT_FOUND", "The webhook has no delivery of that event.");
    return { delivery: deliveryMessage(row) };
  });
}

export function replayFailedWebhookDeliveries(
  app: CoreContext,
  call: Call,
  { webhookId }: ReplayFailedWebhookDeliveriesRequest,
): Promise<Reply<typeof ReplayFailedWebhookDeliveriesResponseSchema>> {
  const failed = sql`select event_id from webhook_deliveries
    where webhook_id = ${webhookId} and status = 'failed' order by event_id limit ${REPLAYED_AT_ONCE}`;
  return withWebhook(app, call, webhookId, async (tx, webhook) => ({
    count: (await replay(tx, webhook, failed, sql`1`)).length,
  }));
}

async function replay<Row>(tx: Transaction, webhook: WebhookRow, eventIds: Sql, returning: Sql): Promise<Row[]> {
  requireEnabled(webhook);
  const rows = await tx.query<Row>(sql`
    update webhook_deliveries set status = 'pending', failures = 0, next_attempt_at = ${tx.now}
    where webhook_id = ${webhook.id} and event_id in (${eventIds}) returning ${returning}`);
  const count = rows.length;
  if (count > 0) recordEvent(tx, { type: "webhook.replayed", target: ["webhook", webhook.id], after: { count } });
  return rows;
}

function requireEnabled({ status }: WebhookRow): void {
  if (status !== "enabled") throw failure("WEBHOOK_DISABLED", "The webhook is disabled. UpdateWebhook enables it.");
}
