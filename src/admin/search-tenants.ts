import sql from "sql-template-tag";
import type { SearchTenantsRequest, SearchTenantsResponseSchema } from "../../gen/tenantry/v1/admin_service_pb.js";
import { AccountEntity } from "../accounts/entities.js";
import { memberAccountMessage } from "../accounts/messages.js";
import type { App } from "../app.js";
import { isUuid } from "../input/formats.js";
import { OWNER } from "../permissions/roles.js";
import type { Call } from "../rpc/call.js";
import { storedName } from "../rpc/enums.js";
import type { Reply } from "../rpc/handler.js";
import { TenantEntity } from "../tenants/entities.js";
import { BULKY_FIELDS, listedTenantMessage, TENANT_STATUSES } from "../tenants/messages.js";
import { containing, newestFirst } from "./search.js";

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
  app: App,
  call: Call,
  request: SearchTenantsRequest,
): Promise<Reply<typeof SearchTenantsResponseSchema>> {
  const query = request.query.trim();
  const status = storedName(TENANT_STATUSES, request.status);
  const conditions = [
    query && (isUuid(query) ? sql`id = ${query}` : sql`name ilike ${containing(query)}`),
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
