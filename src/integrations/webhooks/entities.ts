import { BigIntType, defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";

export type WebhookStatus = "enabled" | "disabled" | "gone" | "unreachable";

export const WebhookEntity = defineEntity({
  name: "Webhook",
  tableName: "webhooks",
  properties: {
    id: idColumn,
    url: column.text(),
    /** Empty stands for every type. */
    types: column.array(),
    /** No foreign key: the webhook must outlive its workspace to tell of the end. */
    tenantId: column.uuid().nullable(),
    /** Who answers for its URL. Null in a webhook from before 0.3.0, which every key with the scope manages. */
    makerType: column.text().$type<"account" | "service_key">().nullable(),
    makerId: column.uuid().nullable(),
    description: column.text(),
    status: column.text().$type<WebhookStatus>(),
    failingSince: column.datetime().nullable(),
    sealedSecret: column.text(),
    sealedPreviousSecret: column.text().nullable(),
    previousSecretExpiresAt: column.datetime().nullable(),
    /** Its cursor in the feed: every event up to here has its delivery. */
    queuedPosition: column.type(new BigIntType("number")).$type<number>(),
    ...timeColumns,
  },
});

export type WebhookRow = InferEntity<typeof WebhookEntity>;

export type DeliveryStatus = "pending" | "delivered" | "failed";

/** An item of a delivery's `attempts`. Deliveries are bulk work, and have no entity. */
export interface Attempt {
  /** Milliseconds since the epoch. */
  startedAt: number;
  durationMs: number;
  /** 0 if no answer came. */
  httpStatus: number;
  /** Empty for a success. */
  error: string;
}
