import sql, { type Sql } from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import type { MembershipRow } from "../members/entities.js";
import { formerHoldersOf, hadOtherExternalId } from "../members/history.js";
import { findMember } from "../members/rules.js";
import type { DirectoryUserRow } from "./entities.js";

// A shorter id, such as a serial number, may stand for one person at the provider and for another in the directory.
const MIN_UNIQUE_ID_LENGTH = 16;

/** A member whom the directory does not list, and who may be the person of one of its entries. */
export interface Candidate {
  membership: MembershipRow;
  /** False if they only used to have the entry's address, or if the directory knew them under another `externalId`. */
  isCertain: boolean;
}

/** Whether the account `a` is a member for whom the directory has no entry. */
export function isUnlistedMember(tenantId: string): Sql {
  return sql`exists (select from memberships where tenant_id = ${tenantId} and account_id = a.id offset 0)
    and not exists (select from directory_users where account_id = a.id and tenant_id = ${tenantId} offset 0)`;
}

/**
 * The unlisted members who may be an entry's person, the likeliest first: the one whom a provider knows by its
 * `externalId`, the ones who have its email or user name as their address, and any who had one of those as a member.
 */
export async function candidatesFor(tx: Transaction, entry: DirectoryUserRow): Promise<Candidate[]> {
  const { tenantId, email, userNameKey, externalId } = entry;
  const subject = externalId && externalId.length >= MIN_UNIQUE_ID_LENGTH ? externalId : null;
  const found = await tx.query<{ id: string; current: boolean }>(sql`select a.id, min(a.rank) < 4 as current from (
      select i.account_id as id, 1 as rank from sso_connections c, lateral (
        select account_id from sso_identities where connection_id = c.id and subject = ${subject} offset 0
      ) i where c.tenant_id = ${tenantId}
      union all select id, case when email = ${email} then 2 else 3 end from accounts where email in (${email}, ${userNameKey})
      union all select person_id, 4 from (${formerHoldersOf(entry)}) former
    ) a where ${isUnlistedMember(tenantId)} group by a.id order by min(a.rank)`);
  const candidates: Candidate[] = [];
  for (const { id, current } of found) {
    const isCertain = current && !(await hadOtherExternalId(tx, entry, id));
    candidates.push({ membership: await findMember(tx, tenantId, id), isCertain });
  }
  return candidates;
}
