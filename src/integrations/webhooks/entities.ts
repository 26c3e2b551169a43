import { BigIntType, defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";

export type WebhookStatus = "enabled" | "disabled" | "gone" | "unreachable";

export const WebhookEntity = defineEntity({
  name: "Webhook",
  tableName: "webhooks",
  properties: {
    id: idColumn,
    url: column.text(),
    /** The event types that the webhook receives. An empty list stands for every type. */
    types: column.array(),
    /** This has no foreign key, because the webhook must outlive its workspace to deliver the event of its deletion. */
    tenantId: column.uuid().nullable(),
    /**
     * The kind of caller who is responsible for the webhook's URL. This is null in a webhook from before 0.3.0, which
     * every service key with the scope may manage.
     */
    makerType: column.text().$type<"account" | "service_key">().nullable(),
    makerId: column.uuid().nullable(),
    description: column.text(),
    status: column.text().$type<WebhookStatus>(),
    failingSince: column.datetime().nullable(),
    sealedSecret: column.text(),
    sealedPreviousSecret: column.text().nullable(),
    previousSecretExpiresAt: column.datetime().nullable(),
    /** The webhook's cursor in the feed. Deliveries have been queued for all of its events up to this position. */
    queuedPosition: column.type(new BigIntType("number")).$type<number>(),
    ...timeColumns,
  },
});

export type WebhookRow = InferEntity<typeof WebhookEntity>;

export type DeliveryStatus = "pending" | "delivered" | "failed";

/** An item of a delivery's `attempts`. Deliveries are bulk work, and have no entity. */
export interface Attempt {
  /** When the attempt began, in milliseconds since the epoch. */
  startedAt: number;
  durationMs: number;
  /** The status is 0 if no answer came. */
  httpStatus: number;
  /** The error is empty if the attempt succeeded. */
  error: string;
}
