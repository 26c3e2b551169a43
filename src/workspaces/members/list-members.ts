import sql, { empty, type Sql } from "sql-template-tag";
import type { MemberSchema } from "../../../gen/tenantry/v1/tenant_pb.js";
import type { ListMembersResponseSchema } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { AccountEntity, accountMatches } from "../../core/account/entities.js";
import { MEMBER_ACCOUNT_FIELDS } from "../../core/account/messages.js";
import type { Call } from "../../core/calls/call.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import { type Packed, Projection } from "../../platform/db/projection.js";
import type { Transaction } from "../../platform/db/transaction.js";
import type { Reply } from "../../platform/reply.js";
import { trimmed } from "../../platform/text/pasted.js";
import type { WorkspacesContext } from "../context.js";
import { requireTenant } from "../tenants/lock-tenant.js";
import { MembershipEntity, type MembershipRow } from "./entities.js";
import { MEMBERSHIP_FIELDS, memberMessage, type Shown } from "./messages.js";
import { findRole } from "./rules.js";

type Listed = Reply<typeof ListMembersResponseSchema>;

const MEMBERSHIP = Projection.of(MembershipEntity, "m").only(...MEMBERSHIP_FIELDS);
const ACCOUNT = Projection.of(AccountEntity, "a").only(...MEMBER_ACCOUNT_FIELDS, "externalId");

export async function pageOfMembers(
  app: WorkspacesContext,
  call: Call,
  tenantId: string,
  request: MemberFilter & { role?: string; pageSize: number; pageToken: string },
  shown?: Shown,
): Promise<Listed & { $typeName?: undefined }> {
  const page = pageOf(request, keyPart.uuid);
  const { role } = request;
  const found = await app.db.read<{ membership: Packed; account: Packed }>(
    call,
    sql`select ${MEMBERSHIP.column} as membership,
        (select ${ACCOUNT.column} from accounts a where a.id = m.account_id) as account
      from memberships m where m.tenant_id = ${tenantId} ${role ? sql`and m.role = ${role}` : empty}
        ${page.after ? sql`and m.account_id > ${page.after}` : empty}
      ${memberConditions(request, shown)} order by m.account_id limit ${page.limit}`,
  );
  // Any member in the result proves that the workspace and the role exist, so only an empty page needs these checks.
  if (found.length === 0) {
    await app.db.transaction(call, async (tx) => {
      await requireTenant(tx, tenantId);
      if (role) await findRole(tx, tenantId, role);
    });
  }
  const { rows, nextPageToken } = page.finish(found, ({ account }) => ACCOUNT.unpack(account).id);
  const members = rows.map((row) =>
    memberMessage(MEMBERSHIP.unpack(row.membership), ACCOUNT.unpack(row.account), shown),
  );
  return { members, nextPageToken };
}

export async function memberMessages(
  tx: Transaction,
  rows: MembershipRow[],
  shown: Shown | undefined,
): Promise<Reply<typeof MemberSchema>[]> {
  const ids = rows.map(({ accountId }) => accountId);
  const accounts = await tx.em.find(AccountEntity, { id: { $in: ids } }, { disableIdentityMap: true });
  const byId = new Map(accounts.map((account) => [account.id, account]));
  return rows.flatMap((membership) => {
    const account = byId.get(membership.accountId);
    return account ? memberMessage(membership, account, shown) : [];
  });
}

export interface MemberFilter {
  query?: string;
  accountIds?: string[];
}

/**
 * Returns `and ...` conditions on the membership `m`. Emails are searched only if the caller may see them, since
 * repeated searches would reveal a hidden email letter by letter.
 */
function memberConditions({ query = "", accountIds = [] }: MemberFilter, shown: Shown | undefined): Sql {
  const text = trimmed(query);
  const matches = text && accountMatches(text, { byEmail: shown?.email ?? true });
  return sql`${accountIds.length > 0 ? sql`and m.account_id = any(${accountIds})` : empty}
    ${matches ? sql`and m.account_id in (select id from accounts where ${matches})` : empty}`;
}
