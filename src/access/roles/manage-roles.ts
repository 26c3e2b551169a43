import { isDeepStrictEqual } from "node:util";
import type { JsonObject } from "@bufbuild/protobuf";
import sql from "sql-template-tag";
import type {
  CreateRoleRequest,
  CreateRoleResponseSchema,
  DeleteRoleRequest,
  UpdateRoleRequest,
  UpdateRoleResponseSchema,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { Model } from "../../policy/model/model.js";
import { GroupEntity } from "../../workspaces/groups/entities.js";
import { InvitationEntity } from "../../workspaces/invitations/entities.js";
import { revokeInvitations, revokeOrphanedInvitations } from "../../workspaces/invitations/revocation.js";
import { CustomRoleEntity, type CustomRoleRow, MembershipEntity } from "../../workspaces/members/entities.js";
import { asMember } from "../../workspaces/tenants/lock-tenant.js";
import type { AccessContext } from "../context.js";
import { customRoleMessage } from "./messages.js";

export function createRole(
  app: AccessContext,
  call: Call,
  request: CreateRoleRequest,
): Promise<Reply<typeof CreateRoleResponseSchema>> {
  const { key, name } = request;
  const { maxCustomRoles } = app.settings;
  return asMember(app, call, async (tx, { tenant: { id: tenantId }, rank: { model } }) => {
    const permissions = customPermissions(model, "permissions", request.permissions);
    if (model.roles.has(key) || (await tx.em.count(CustomRoleEntity, { tenantId, key })) > 0) {
      throw failure("ROLE_EXISTS", `The workspace has a role ${key} already.`);
    }
    if ((await tx.em.count(CustomRoleEntity, { tenantId })) >= maxCustomRoles) {
      throw failure("LIMIT_REACHED", `A workspace has at most ${maxCustomRoles} custom roles. Delete one first.`);
    }
    const role = tx.em.create(CustomRoleEntity, { tenantId, key, name, permissions });
    recordEvent(tx, { type: "role.created", tenantId, target: ["role", key], after: { name, permissions } });
    return { role: customRoleMessage(model, role) };
  });
}

export function updateRole(
  app: AccessContext,
  call: Call,
  request: UpdateRoleRequest,
): Promise<Reply<typeof UpdateRoleResponseSchema>> {
  const { key, name } = request;
  return asMember(app, call, async (tx, { tenant, rank: { model } }) => {
    const permissions =
      request.permissions && customPermissions(model, "permissions.permissions", request.permissions.permissions);
    const role = await findCustomRole(tx, tenant.id, key);
    const before: JsonObject = {};
    const after: JsonObject = {};
    if (name !== undefined && name !== role.name) {
      before.name = role.name;
      after.name = name;
      role.name = name;
    }
    if (permissions && !isDeepStrictEqual(permissions, role.permissions)) {
      before.permissions = role.permissions;
      after.permissions = permissions;
      role.permissions = permissions;
    }
    if (Object.keys(after).length > 0) {
      recordEvent(tx, { type: "role.updated", tenantId: tenant.id, target: ["role", key], before, after });
    }
    if (after.permissions) await revokeOrphanedInvitations(app, tx, tenant);
    return { role: customRoleMessage(model, role) };
  });
}

export function deleteRole(app: AccessContext, call: Call, { key }: DeleteRoleRequest): Promise<object> {
  return asMember(app, call, async (tx, { tenant: { id: tenantId } }) => {
    const role = await findCustomRole(tx, tenantId, key);
    const holding = { tenantId, role: key };
    await revokeInvitations(tx, { ...holding, expiresAt: { $lte: tx.now } }, "role_deleted");
    const members = await tx.em.count(MembershipEntity, holding);
    const invitations = await tx.em.count(InvitationEntity, { ...holding, status: "open" });
    const groups = await tx.em.count(GroupEntity, { tenantId, roles: { $contains: [key] } });
    if (members + invitations + groups > 0) {
      throw failure(
        "ROLE_IN_USE",
        `The role is still held (members: ${members}, open invitations: ${invitations}${groups > 0 ? `, groups: ${groups}` : ""}). Change or revoke those first.`,
      );
    }
    const [givenBy] = await tx.query<{ what: string }>(sql`
      select 'a sign-on connection' as what from sso_connections where tenant_id = ${tenantId} and default_role = ${key}
      union select 'a SCIM token' from scim_tokens where tenant_id = ${tenantId} and default_role = ${key}`);
    if (givenBy) throw failure("ROLE_IN_USE", `The role is the default role of ${givenBy.what}. Change that first.`);
    tx.em.remove(role);
    const before = { name: role.name, permissions: role.permissions };
    recordEvent(tx, { type: "role.deleted", tenantId, target: ["role", key], before });
    return {};
  });
}

/** The permissions of a custom role, as they are stored. */
function customPermissions(model: Model, field: string, asked: string[]): string[] {
  const index = asked
    .map((name, at) => model.permission(`${field}[${at}]`, name))
    .findIndex(({ ownerOnly }) => ownerOnly);
  if (index >= 0) throw invalidField(`${field}[${index}]`, `must not be ${asked[index]}, which only the owner holds`);
  return model.inOrder(asked);
}

async function findCustomRole(tx: Transaction, tenantId: string, key: string): Promise<CustomRoleRow> {
  const role = await tx.em.findOne(CustomRoleEntity, { tenantId, key });
  if (!role)
    throw failure("ROLE_NOT_FOUND", "The workspace has no such custom role. Built-in roles cannot be changed.");
  return role;
}
