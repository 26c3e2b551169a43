import type { JsonObject } from "@bufbuild/protobuf";
import { defineEntity } from "@mikro-orm/core";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";
import { type Actor, type Origin, type Transaction, withoutDeadline } from "../../platform/db/transaction.js";
import type { Guess } from "../../platform/limits/lockout.js";
import type { CoreContext } from "../context.js";
import type { EventType } from "./types.js";

/** The database adds `sequence`, and the feed adds `position`. */
export const EventEntity = defineEntity({
  name: "Event",
  tableName: "events",
  properties: {
    id: idColumn,
    type: column.text(),
    tenantId: column.uuid().nullable(),
    actorType: column.text().$type<Actor["type"]>(),
    actorId: column.uuid().nullable(),
    targetType: column.text(),
    targetId: column.text(),
    before: column.json<JsonObject>().nullable(),
    after: column.json<JsonObject>().nullable(),
    ip: column.text(),
    createdAt: timeColumns.createdAt,
  },
});

export interface NewEvent {
  type: EventType;
  tenantId?: string;
  /** The target's type, such as `account` or a resource's type, and its id. */
  target: [string, string];
  /** The fields that changed, under their names in the API. Never put a secret in `before` or `after`. */
  before?: JsonObject;
  after?: JsonObject;
  /** The account that acted, where the call itself carried no credential. */
  actorId?: string;
}

/** Adds an event to the audit log and the feed, and returns its id. The event commits together with the change. */
export function recordEvent(tx: Transaction, { type, tenantId, target, before, after, actorId }: NewEvent): string {
  const { actor: caller, ip } = tx.origin;
  const actor = actorId && caller.type === "anonymous" ? ({ type: "account", id: actorId } as const) : caller;
  const { id } = tx.em.create(EventEntity, {
    type,
    tenantId,
    actorType: actor.type,
    actorId: "id" in actor ? actor.id : null,
    targetType: target[0],
    targetId: target[1],
    before,
    after,
    ip,
  });
  tx.wakes.add("events");
  return id;
}

/**
 * Records a wrong password or code in the audit log. An email that has no account is not recorded, because people
 * sometimes type their password into the email field.
 */
export function recordWrongGuess(
  app: CoreContext,
  origin: Origin,
  guess: Guess,
  accountId: string | null | undefined,
  method: string,
): Promise<void> {
  // A guesser must not stay out of the audit log by setting a short deadline.
  return app.db.transaction(withoutDeadline(origin), async (tx) => {
    const target: ["account", string] = ["account", accountId ?? ""];
    recordEvent(tx, { type: "auth.failed", target, after: { method } });
    if (guess === "locked") recordEvent(tx, { type: "auth.locked_out", target, after: { method } });
  });
}
