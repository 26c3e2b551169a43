import sql from "sql-template-tag";
import type {
  AddTenantMemberRequest,
  AddTenantMemberResponseSchema,
  CreateTenantForAccountRequest,
  CreateTenantForAccountResponseSchema,
  DissolveArchivedTenantRequest,
  ListTenantMembersRequest,
  ListTenantMembersResponseSchema,
  RemoveTenantMemberRequest,
  RestoreArchivedTenantRequest,
  RestoreArchivedTenantResponseSchema,
  SetTenantMemberRoleRequest,
  SetTenantMemberRoleResponseSchema,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import { lockAccount } from "../core/account/lock-account.js";
import { asSuperAdmin } from "../core/calls/as-super-admin.js";
import type { Call } from "../core/calls/call.js";
import { tenantArchived } from "../core/calls/guard.js";
import type { Transaction } from "../platform/db/transaction.js";
import type { Reply } from "../platform/reply.js";
import { OWNER } from "../policy/roles.js";
import { admitMember } from "../workspaces/members/add-member.js";
import { assignRole, dropMember } from "../workspaces/members/change-member.js";
import { pageOfMembers } from "../workspaces/members/list-members.js";
import { memberMessage } from "../workspaces/members/messages.js";
import { passOwnership } from "../workspaces/members/pass-ownership.js";
import { findMember, findRole, requireNotOwner } from "../workspaces/members/rules.js";
import { dissolveLockedTenant, restoreLockedTenant } from "../workspaces/tenants/change-tenant.js";
import { createTenantFor } from "../workspaces/tenants/create-tenant.js";
import type { TenantRow } from "../workspaces/tenants/entities.js";
import { lockTenant } from "../workspaces/tenants/lock-tenant.js";
import { tenantMessage } from "../workspaces/tenants/messages.js";
import { findAccount } from "./accounts.js";
import type { AdminContext } from "./context.js";

export function createTenantForAccount(
  app: AdminContext,
  call: Call,
  { accountId, name }: CreateTenantForAccountRequest,
): Promise<Reply<typeof CreateTenantForAccountResponseSchema>> {
  return asSuperAdmin(app, call, async (tx) => ({
    tenant: tenantMessage(await createTenantFor(app, tx, await lockAccount(tx, accountId), name)),
  }));
}

export function restoreArchivedTenant(
  app: AdminContext,
  call: Call,
  { tenantId }: RestoreArchivedTenantRequest,
): Promise<Reply<typeof RestoreArchivedTenantResponseSchema>> {
  return asSuperAdmin(app, call, async (tx) => {
    const tenant = await lockTenant(tx, tenantId);
    await restoreLockedTenant(tx, tenant);
    return { tenant: tenantMessage(tenant) };
  });
}

export async function dissolveArchivedTenant(
  app: AdminContext,
  call: Call,
  { tenantId }: DissolveArchivedTenantRequest,
): Promise<object> {
  await asSuperAdmin(app, call, async (tx) => dissolveLockedTenant(tx, await lockTenant(tx, tenantId)));
  return {};
}

/** The members of an archived workspace cannot be changed, unless its owner is not active and must be replaced. */
async function refuseArchivedWithActiveOwner(tx: Transaction, { id, status }: TenantRow): Promise<void> {
  if (status !== "archive") return;
  const owners = await tx.query(sql`select from memberships m join accounts a on a.id = m.account_id
    where m.tenant_id = ${id} and m.role = 'owner' and a.status = 'active'`);
  if (owners.length > 0) throw tenantArchived();
}

export function listTenantMembers(
  app: AdminContext,
  call: Call,
  request: ListTenantMembersRequest,
): Promise<Reply<typeof ListTenantMembersResponseSchema>> {
  return pageOfMembers(app, call, request.tenantId, request);
}

export function addTenantMember(
  app: AdminContext,
  call: Call,
  request: AddTenantMemberRequest,
): Promise<Reply<typeof AddTenantMemberResponseSchema>> {
  const { tenantId, accountId } = request;
  return asSuperAdmin(app, call, async (tx) => {
    const tenant = await lockTenant(tx, tenantId);
    await refuseArchivedWithActiveOwner(tx, tenant);
    const membership = await admitMember(tx, tenant, accountId, request.role, call.account.id);
    return { member: memberMessage(membership, await findAccount(tx, accountId)) };
  });
}

export function setTenantMemberRole(
  app: AdminContext,
  call: Call,
  request: SetTenantMemberRoleRequest,
): Promise<Reply<typeof SetTenantMemberRoleResponseSchema>> {
  const { tenantId, accountId } = request;
  return asSuperAdmin(app, call, async (tx) => {
    const tenant = await lockTenant(tx, tenantId);
    await refuseArchivedWithActiveOwner(tx, tenant);
    const role = await findRole(tx, tenantId, request.role);
    let membership = await findMember(tx, tenantId, accountId);
    if (role === OWNER) {
      membership = await passOwnership(app, tx, tenant, accountId);
    } else {
      requireNotOwner(membership);
      await assignRole(app, tx, tenant, membership, role);
    }
    return { member: memberMessage(membership, await findAccount(tx, accountId)) };
  });
}

export function removeTenantMember(
  app: AdminContext,
  call: Call,
  { tenantId, accountId }: RemoveTenantMemberRequest,
): Promise<object> {
  return asSuperAdmin(app, call, async (tx) => {
    await lockTenant(tx, tenantId);
    await dropMember(tx, await findMember(tx, tenantId, accountId), "removed");
    return {};
  });
}
