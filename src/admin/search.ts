import sql, { empty, join, type Sql } from "sql-template-tag";
import { z } from "zod";
import type {
  ListAddableAccountsRequest,
  SearchAccountsRequest,
  SearchAccountsResponseSchema,
  SearchEventsRequest,
  SearchEventsResponseSchema,
  SearchTenantsRequest,
  SearchTenantsResponseSchema,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import { AccountEntity, accountMatches } from "../core/account/entities.js";
import { accountMessage, memberAccountMessage, STATUSES, SYSTEM_ROLES } from "../core/account/messages.js";
import type { Call } from "../core/calls/call.js";
import { isUuid } from "../core/calls/formats.js";
import { keyPart, pageOf } from "../core/calls/paging.js";
import { storedName } from "../core/calls/wire-values.js";
import { pageOfEvents } from "../core/events/list-events.js";
import type { Transaction } from "../platform/db/transaction.js";
import type { Reply } from "../platform/reply.js";
import { trimmed } from "../platform/text/pasted.js";
import { nameContains } from "../platform/text/search.js";
import { OWNER } from "../policy/roles.js";
import { TenantEntity } from "../workspaces/tenants/entities.js";
import { requireTenant } from "../workspaces/tenants/lock-tenant.js";
import { BULKY_FIELDS, listedTenantMessage, TENANT_STATUSES } from "../workspaces/tenants/messages.js";
import type { AdminContext } from "./context.js";

const KEY = z.tuple([keyPart.time, keyPart.uuid]);

/** One page of a table's rows, newest first. A falsy condition is a filter that was not asked for. */
export async function newestFirst<Row extends { id: string; created_at: Date }>(
  tx: Transaction,
  select: Sql,
  conditions: (Sql | "" | undefined)[],
  request: { pageSize: number; pageToken: string },
): Promise<{ rows: Row[]; nextPageToken: string }> {
  const page = pageOf(request, KEY);
  const onward = page.after && sql`(created_at, id) < (${page.after[0]}, ${page.after[1]})`;
  const asked = [...conditions, onward].flatMap((condition) => (condition ? sql`(${condition})` : []));
  const where = asked.length > 0 ? sql`where ${join(asked, " and ")}` : empty;
  const found = await tx.query<Row>(sql`${select} ${where} order by created_at desc, id desc limit ${page.limit}`);
  return page.finish(found, (row) => [row.created_at, row.id]);
}

/** The workspace need not exist, because its events are kept after it is dissolved. */
export function searchEvents(
  app: AdminContext,
  call: Call,
  request: SearchEventsRequest,
): Promise<Reply<typeof SearchEventsResponseSchema>> {
  return app.db.transaction(call, (tx) => pageOfEvents(tx, request.tenantId, request));
}

type Listed = Reply<typeof SearchAccountsResponseSchema> & { $typeName?: undefined };

export function searchAccounts(app: AdminContext, call: Call, request: SearchAccountsRequest): Promise<Listed> {
  const status = storedName(STATUSES, request.status);
  const systemRole = storedName(SYSTEM_ROLES, request.systemRole);
  const filters = [status && sql`status = ${status}`, systemRole && sql`system_role = ${systemRole}`];
  return app.db.transaction(call, (tx) => pageOfAccounts(tx, filters, request));
}

export function listAddableAccounts(
  app: AdminContext,
  call: Call,
  request: ListAddableAccountsRequest,
): Promise<Listed> {
  const { tenantId } = request;
  const outsider = sql`not exists (select from memberships where tenant_id = ${tenantId} and account_id = accounts.id)`;
  return app.db.transaction(call, async (tx) => {
    await requireTenant(tx, tenantId);
    return await pageOfAccounts(tx, [sql`status in ('active', 'pending')`, outsider], request);
  });
}

async function pageOfAccounts(
  tx: Transaction,
  filters: (Sql | undefined)[],
  request: { query: string; pageSize: number; pageToken: string },
): Promise<Listed> {
  const query = trimmed(request.query);
  const conditions = [...filters, query && accountMatches(query)];
  const { rows, nextPageToken } = await newestFirst(tx, sql`select * from accounts`, conditions, request);
  return { accounts: rows.map((row) => accountMessage(tx.em.map(AccountEntity, row))), nextPageToken };
}

interface Row {
  id: string;
  created_at: Date;
  owner_id: string;
  member_count: number;
}

const SUMMARIES = sql`select id, created_at,
  (select account_id from memberships where tenant_id = tenants.id and role = ${OWNER.key}) as owner_id,
  (select count(*)::int from memberships where tenant_id = tenants.id) as member_count
  from tenants`;

export function searchTenants(
  app: AdminContext,
  call: Call,
  request: SearchTenantsRequest,
): Promise<Reply<typeof SearchTenantsResponseSchema>> {
  const query = trimmed(request.query);
  const status = storedName(TENANT_STATUSES, request.status);
  const conditions = [
    query && (isUuid(query) ? sql`id = ${query}` : nameContains(query)),
    status && sql`status = ${status}`,
    request.plan && sql`plan = ${request.plan}`,
  ];
  return app.db.transaction(call, async (tx) => {
    const { rows, nextPageToken } = await newestFirst<Row>(tx, SUMMARIES, conditions, request);
    const ids = rows.map((row) => row.id);
    const tenants = byId(await tx.em.find(TenantEntity, { id: { $in: ids } }, { exclude: BULKY_FIELDS }));
    const owners = byId(await tx.em.find(AccountEntity, { id: { $in: rows.map((row) => row.owner_id) } }));
    const summaries = rows.flatMap((row) => {
      const tenant = tenants.get(row.id);
      const owner = owners.get(row.owner_id);
      return tenant && owner
        ? { tenant: listedTenantMessage(tenant), owner: memberAccountMessage(owner), memberCount: row.member_count }
        : [];
    });
    return { tenants: summaries, nextPageToken };
  });
}

function byId<Entity extends { id: string }>(entities: Entity[]): Map<string, Entity> {
  return new Map(entities.map((entity) => [entity.id, entity]));
}
