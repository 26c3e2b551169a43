import sql from "sql-template-tag";
import type { TenantService } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { AccountEntity } from "../../core/account/entities.js";
import { requireAllowed } from "../../core/calls/guard.js";
import type { Handlers } from "../../core/calls/handler.js";
import { rolesOf } from "../../policy/facts.js";
import { ownPermission } from "../../policy/permissions.js";
import { customRole, OWNER, outranks, type Role } from "../../policy/roles.js";
import type { WorkspacesContext } from "../context.js";
import { asMember, authorizeMember } from "../tenants/lock-tenant.js";
import { assignRole, dropMember } from "./change-member.js";
import { CustomRoleEntity } from "./entities.js";
import { pageOfMembers } from "./list-members.js";
import { memberMessage, shownTo } from "./messages.js";
import { findAssignableRole, findManagedMember, findMember, HELD_ROLES, requireOutranks } from "./rules.js";
import { ownershipHandlers } from "./transfer-ownership.js";

export const memberHandlers: Handlers<typeof TenantService, WorkspacesContext> = {
  ...ownershipHandlers,

  listMembers(app, call, request) {
    return pageOfMembers(app, call, call.tenantId, request, shownTo(call));
  },

  async getOutranked(app, call, { accountIds }) {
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
  },

  updateMemberRole(app, call, request) {
    return asMember(app, call, async (tx, { tenant, rank }) => {
      const membership = await findManagedMember(tx, tenant.id, rank, request.accountId);
      const role = await findAssignableRole(tx, tenant.id, request.role);
      requireOutranks(rank, [role]);
      await assignRole(app, tx, tenant, membership, role);
      return { member: memberMessage(membership, await tx.em.findOneOrFail(AccountEntity, membership.accountId)) };
    });
  },

  removeMember(app, call, { accountId }) {
    return asMember(app, call, async (tx, { tenant, rank }) => {
      await dropMember(tx, await findManagedMember(tx, tenant.id, rank, accountId), "removed");
      return {};
    });
  },

  async leaveTenant(app, call, { tenantId }) {
    await authorizeMember(app, call, tenantId);
    await asMember(app, call, async (tx, { tenant }) =>
      dropMember(tx, await findMember(tx, tenant.id, call.account.id), "left"),
    );
    return {};
  },
};
