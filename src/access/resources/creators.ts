import sql from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { membersAmong } from "../../workspaces/members/rules.js";
import type { ResourceRow } from "../entities.js";

export type Creator = Pick<ResourceRow, "creatorId" | "creatorKeyId">;

/** Those of the ids that can be a resource's creator: the workspace's members and its API keys. */
export async function creatorsAmong(tx: Transaction, tenantId: string, ids: string[]): Promise<Map<string, Creator>> {
  const creators = new Map<string, Creator>();
  for (const id of await membersAmong(tx, tenantId, ids)) creators.set(id, { creatorId: id, creatorKeyId: null });
  const others = ids.filter((id) => !creators.has(id));
  if (others.length === 0) return creators;
  const keys = await tx.query<{ id: string }>(
    sql`select id from api_keys where tenant_id = ${tenantId} and id = any(${others})`,
  );
  for (const { id } of keys) creators.set(id, { creatorId: null, creatorKeyId: id });
  return creators;
}

export function creatorIdOf({ creatorId, creatorKeyId }: Creator): string {
  return creatorId ?? creatorKeyId ?? "";
}
