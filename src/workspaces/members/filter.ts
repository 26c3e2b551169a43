import sql, { empty, type Sql } from "sql-template-tag";
import { accountMatches } from "../../core/account/entities.js";
import { trimmed } from "../../platform/text/pasted.js";
import type { Shown } from "./messages.js";

export interface MemberFilter {
  query?: string;
  accountIds?: string[];
}

/**
 * Returns `and ...` conditions on the membership `m`. Emails are searched only if the caller may see them, since
 * repeated searches would reveal a hidden email letter by letter.
 */
export function memberConditions({ query = "", accountIds = [] }: MemberFilter, shown: Shown | undefined): Sql {
  const text = trimmed(query);
  const matches = text && accountMatches(text, { byEmail: shown?.email ?? true });
  return sql`${accountIds.length > 0 ? sql`and m.account_id = any(${accountIds})` : empty}
    ${matches ? sql`and m.account_id in (select id from accounts where ${matches})` : empty}`;
}
