import { defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, timeColumns } from "../../platform/db/columns.js";

export const PURPOSES = [
  "registration",
  "login",
  "password_reset",
  "email_change",
  "account_closure",
  "ownership_transfer",
  "reauthentication",
  "owner_proof",
] as const;
export type Purpose = (typeof PURPOSES)[number];

/** The one live step of a flow that proves a mailbox. */
export const ChallengeEntity = defineEntity({
  name: "Challenge",
  tableName: "challenges",
  properties: {
    tokenHash: column.text().primary(),
    purpose: column.text().$type<Purpose>(),
    step: column.integer(),
    email: column.text(),
    accountId: column.uuid().nullable(),
    tenantId: column.uuid().nullable(),
    newEmail: column.text().nullable(),
    codeHash: column.text().nullable(),
    expiresAt: column.datetime(),
    ...timeColumns,
  },
});

export type ChallengeRow = InferEntity<typeof ChallengeEntity>;
