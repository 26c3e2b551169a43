import { defineEntity, type InferEntity } from "@mikro-orm/core";
import type { InvitationSchema } from "../../../gen/tenantry/v1/tenant_pb.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";
import type { Reply } from "../../platform/reply.js";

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

export function invitationMessage(invitation: InvitationRow): Reply<typeof InvitationSchema> {
  const { id, tenantId, email, role, inviterId, expiresAt, createdAt } = invitation;
  return { id, tenantId, email, role, inviterId, expiresAt: timestampOf(expiresAt), createdAt: timestampOf(createdAt) };
}
