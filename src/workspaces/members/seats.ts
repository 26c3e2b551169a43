import sql from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { TenantRow } from "../tenants/entities.js";

/**
 * Counts members who are not deactivated, plus open invitations. The count stays true while the workspace is locked.
 */
export async function countSeats(tx: Transaction, tenantId: string): Promise<number> {
  const [row] = await tx.query<{ seats: number }>(sql`select (
    (select count(*) from memberships where tenant_id = ${tenantId} and not deactivated) +
    (select count(*) from invitations where tenant_id = ${tenantId} and status = 'open' and expires_at > ${new Date()})
  )::int as seats`);
  return row?.seats ?? 0;
}

export async function freeSeats(tx: Transaction, { id, memberLimit }: TenantRow): Promise<number> {
  return memberLimit ? memberLimit - (await countSeats(tx, id)) : Number.POSITIVE_INFINITY;
}

export function memberLimitReached({ memberLimit }: TenantRow): Error {
  return failure(
    "MEMBER_LIMIT_REACHED",
    `The workspace's plan allows ${memberLimit} members, open invitations included.`,
  );
}
