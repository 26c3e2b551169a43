import type { Transaction } from "../db/transaction.js";
import { failure } from "../rpc/failure.js";
import { InvitationEntity, type InvitationRow } from "./entities.js";

/** One that was neither accepted nor revoked. It may have expired. */
export async function findOpenInvitation(tx: Transaction, tenantId: string, id: string): Promise<InvitationRow> {
  const invitation = await tx.em.findOne(InvitationEntity, { id, tenantId, status: "open" });
  if (!invitation) {
    throw failure("INVITATION_NOT_FOUND", "The workspace has no such open invitation. ListInvitations lists them.");
  }
  return invitation;
}
