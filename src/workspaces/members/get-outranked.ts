import sql from "sql-template-tag";
import type { GetOutrankedRequest, GetOutrankedResponseSchema } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { requireAllowed } from "../../core/calls/guard.js";
import type { Reply } from "../../platform/reply.js";
import { rolesOf } from "../../policy/facts.js";
import { ownPermission } from "../../policy/permissions.js";
import { customRole, OWNER, outranks, type Role } from "../../policy/roles.js";
import type { WorkspacesContext } from "../context.js";
import { CustomRoleEntity } from "./entities.js";
import { HELD_ROLES } from "./rules.js";

export async function getOutranked(
  app: WorkspacesContext,
  call: Call,
  { accountIds }: GetOutrankedRequest,
): Promise<Reply<typeof GetOutrankedResponseSchema>> {
  const { tenantId } = call;
  const facts = await app.facts.load({ accountId: call.account.id, tenantId }, call.deadline);
  if (accountIds.length > 0) requireAllowed(ownPermission("member.list"), facts);
  // A caller without a role here is a super admin who has not joined the workspace, and outranks nobody.
  if (!facts.role) return {};
  const isBelow = (held: Role[]): boolean => !held.includes(OWNER) && outranks(facts.model, rolesOf(facts), held);

  return await app.db.transaction(call, async (tx) => {
    const custom = await tx.em.find(CustomRoleEntity, { tenantId }, { orderBy: { key: "asc" } });
    const roles = [
      ...facts.model.roles.values(),
      ...custom.map(({ key, permissions }) => customRole(key, permissions)),
    ];
    const holdings = await tx.query<{ keys: string[]; ids: string[] }>(sql`
      select ${HELD_ROLES} as keys, array_agg(m.account_id::text) as ids from memberships m
      where m.tenant_id = ${tenantId} and m.account_id = any(${accountIds}) and m.account_id <> ${call.account.id}
      group by 1`);
    return {
      roles: roles.flatMap((role) => (isBelow([role]) ? role.key : [])),
      accountIds: holdings.flatMap(({ keys, ids }) =>
        isBelow(roles.filter(({ key }) => keys.includes(key))) ? ids : [],
      ),
    };
  });
}
