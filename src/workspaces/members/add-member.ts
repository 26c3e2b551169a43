import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { linkIfListed } from "../directory/link.js";
import { MembershipEntity, type MembershipRow } from "./entities.js";
import { rememberReturn } from "./history.js";

/**
 * Adds a membership and its event. Lock the workspace and the account, and check the role and the member limit,
 * first.
 */
export async function addMember(
  tx: Transaction,
  tenantId: string,
  accountId: string,
  role: string,
  invitedBy: string | null,
): Promise<MembershipRow> {
  recordEvent(tx, {
    type: "member.added",
    tenantId,
    target: ["account", accountId],
    after: { role },
    actorId: accountId,
  });
  const membership = tx.em.create(MembershipEntity, { tenantId, accountId, role, current: false, invitedBy });
  await rememberReturn(tx, tenantId, accountId);
  await linkIfListed(tx, membership);
  return membership;
}
