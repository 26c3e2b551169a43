import sql, { empty } from "sql-template-tag";
import { z } from "zod";
import type {
  GetTenantResponseSchema,
  ListTenantsRequest,
  ListTenantsResponseSchema,
} from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { tenantNotFound } from "../../core/calls/guard.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import { type Packed, Projection } from "../../platform/db/projection.js";
import type { Reply } from "../../platform/reply.js";
import type { WorkspacesContext } from "../context.js";
import { TenantEntity } from "./entities.js";
import { BULKY_FIELDS, listedTenantMessage, shownToSession, tenantMessage } from "./messages.js";

type Listed = Reply<typeof ListTenantsResponseSchema>;

interface Row {
  joined: boolean;
  since: Date;
  role: string;
  current: boolean | null;
  tenant: Packed;
}

const KEY = z.tuple([z.boolean(), keyPart.time, keyPart.uuid]);
const WHOLE_TENANT = Projection.of(TenantEntity, "t");
const TENANT = WHOLE_TENANT.without(...BULKY_FIELDS);

export async function listTenants(app: WorkspacesContext, call: Call, request: ListTenantsRequest): Promise<Listed> {
  const { account, credential } = call;
  const page = await pageOfTenants(app, call, account.id, account.superAdmin, request, credential.ceiling?.tenantId);
  const shown = (page.memberships ?? []).map(async ({ tenant = {}, role = "", current = false }) => ({
    tenant: await shownToSession(app, call, tenant),
    role,
    current,
  }));
  return { ...page, memberships: await Promise.all(shown) };
}

/** Lists an account's workspaces in the order in which it joined them. With `withOthers`, all others follow by age. */
export async function pageOfTenants(
  app: WorkspacesContext,
  call: Call,
  accountId: string,
  withOthers: boolean,
  request: { pageSize: number; pageToken: string },
  onlyTenantId?: string,
): Promise<Listed & { $typeName?: undefined }> {
  const page = pageOf(request, KEY);
  const [amongJoined = true, since, id] = page.after ?? [];
  const joined = sql`select true as joined, m.created_at as since, m.role,
      m.tenant_id = (select coalesce(${onlyTenantId ?? null}::uuid, current_tenant_id(${accountId}))) as current,
      (select ${TENANT.column} from tenants t where t.id = m.tenant_id) as tenant
    from memberships m where m.account_id = ${accountId} and not m.deactivated ${amongJoined ? empty : sql`and false`}
      ${onlyTenantId ? sql`and m.tenant_id = ${onlyTenantId}` : empty}
      ${since ? sql`and (m.created_at, m.tenant_id) > (${since}, ${id})` : empty}
    order by m.created_at, m.tenant_id limit ${page.limit}`;
  // PostgreSQL returns the first part of a "union all" before the second, so joined workspaces come first.
  const statement = !withOthers
    ? joined
    : sql`(${joined}) union all (
        select false, t.created_at, '', false, ${TENANT.column} from tenants t
        where not exists (select from memberships m
            where m.tenant_id = t.id and m.account_id = ${accountId} and not m.deactivated offset 0)
          ${amongJoined ? empty : sql`and (t.created_at, t.id) > (${since}, ${id})`}
        order by t.created_at, t.id limit ${page.limit}
      ) limit ${page.limit}`;
  const found = (await app.db.read<Row>(call, statement)).map((row) => ({ ...row, tenant: TENANT.unpack(row.tenant) }));
  const { rows, nextPageToken } = page.finish(found, (row) => [row.joined, row.since, row.tenant.id]);
  const memberships = rows.map(({ tenant, role, current }) => ({
    tenant: listedTenantMessage(tenant),
    role,
    current: current === true,
  }));
  return { memberships, nextPageToken };
}

export async function getTenant(app: WorkspacesContext, call: Call): Promise<Reply<typeof GetTenantResponseSchema>> {
  const { caller, tenantId } = call;
  const accountId = caller.type === "account" ? caller.id : null;
  const [row] = await app.db.read<{ tenant: Packed; role: string | null }>(
    call,
    sql`select ${WHOLE_TENANT.column} as tenant,
        (select role from memberships where tenant_id = t.id and account_id = ${accountId} and not deactivated) as role
      from tenants t where t.id = ${tenantId}`,
  );
  if (!row) throw tenantNotFound();
  return { tenant: tenantMessage(WHOLE_TENANT.unpack(row.tenant)), role: row.role ?? "" };
}
