import { durationFromMs, timestampFromMs } from "@bufbuild/protobuf/wkt";
import * as wire from "../../../gen/tenantry/v1/webhook_pb.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import type { Reply } from "../../platform/reply.js";
import type { Attempt, DeliveryStatus, WebhookRow, WebhookStatus } from "./entities.js";

const STATUSES: Record<WebhookStatus, wire.WebhookStatus> = {
  enabled: wire.WebhookStatus.ENABLED,
  disabled: wire.WebhookStatus.DISABLED,
  gone: wire.WebhookStatus.GONE,
  unreachable: wire.WebhookStatus.UNREACHABLE,
};

export const DELIVERY_STATUSES: Record<DeliveryStatus, wire.WebhookDeliveryStatus> = {
  pending: wire.WebhookDeliveryStatus.PENDING,
  delivered: wire.WebhookDeliveryStatus.DELIVERED,
  failed: wire.WebhookDeliveryStatus.FAILED,
};

export function webhookMessage(webhook: WebhookRow): Reply<typeof wire.WebhookSchema> {
  const { id, url, types, description } = webhook;
  return {
    id,
    url,
    types,
    tenantId: webhook.tenantId ?? "",
    creatorId: webhook.makerId ?? "",
    description,
    status: STATUSES[webhook.status],
    failingSince: timestampOf(webhook.failingSince),
    createdAt: timestampOf(webhook.createdAt),
    updatedAt: timestampOf(webhook.updatedAt),
  };
}

export interface DeliveryRow {
  event_id: string;
  event_type: string;
  status: DeliveryStatus;
  attempts: Attempt[];
  next_attempt_at: Date;
}

export function deliveryMessage(row: DeliveryRow): Reply<typeof wire.WebhookDeliverySchema> {
  return {
    eventId: row.event_id,
    eventType: row.event_type,
    status: DELIVERY_STATUSES[row.status],
    attempts: row.attempts.map(({ startedAt, durationMs, httpStatus, error }) => ({
      startedAt: timestampFromMs(startedAt),
      duration: durationFromMs(durationMs),
      httpStatus,
      error,
    })),
    nextAttemptAt: row.status === "pending" ? timestampOf(row.next_attempt_at) : undefined,
  };
}
