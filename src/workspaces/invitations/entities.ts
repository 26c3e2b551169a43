import { defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";

/**
 * An invitation with the status `open` may have expired. Accepted and revoked invitations are kept for a while, so that
 * an old link can tell its holder why it no longer works.
 */
export const InvitationEntity = defineEntity({
  name: "Invitation",
  tableName: "invitations",
  properties: {
    id: idColumn,
    tenantId: column.uuid(),
    email: column.text(),
    role: column.text(),
    inviterId: column.uuid(),
    status: column.text().$type<"open" | "accepted" | "revoked">(),
    tokenHash: column.text(),
    expiresAt: column.datetime(),
    ...timeColumns,
  },
});

export type InvitationRow = InferEntity<typeof InvitationEntity>;
