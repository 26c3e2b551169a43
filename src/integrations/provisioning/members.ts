import type {
  DeleteMemberRequest,
  InviteMemberRequest,
  InviteMemberResponseSchema,
  ListMembershipsRequest,
  ListMembershipsResponseSchema,
  ProvisioningServiceListMembersRequest,
  ProvisioningServiceListMembersResponseSchema,
  SetMemberRequest,
  SetMemberResponseSchema,
} from "../../../gen/tenantry/v1/provisioning_service_pb.js";
import { AccountEntity } from "../../core/account/entities.js";
import { accountNotFound } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { refuseArchived } from "../../core/calls/guard.js";
import type { Reply } from "../../platform/reply.js";
import { OWNER } from "../../policy/roles.js";
import type { WorkspacesContext } from "../../workspaces/context.js";
import { InvitationEntity } from "../../workspaces/invitations/entities.js";
import { Inviter } from "../../workspaces/invitations/inviter.js";
import { invitationMessage } from "../../workspaces/invitations/messages.js";
import { admitMember } from "../../workspaces/members/admit-member.js";
import { MembershipEntity } from "../../workspaces/members/entities.js";
import { pageOfMembers } from "../../workspaces/members/list-members.js";
import { EVERYTHING, memberMessage } from "../../workspaces/members/messages.js";
import { dropMember } from "../../workspaces/members/remove-member.js";
import { findAssignableRole, requireNotOwner } from "../../workspaces/members/rules.js";
import { assignRole } from "../../workspaces/members/update-member-role.js";
import { pageOfTenants } from "../../workspaces/tenants/list-tenants.js";
import { blame } from "./rules.js";
import { inTenant } from "./tenants.js";

export function setMember(
  app: WorkspacesContext,
  call: Call,
  { tenantId, accountId, role: key }: SetMemberRequest,
): Promise<Reply<typeof SetMemberResponseSchema>> {
  return inTenant(app, call, tenantId, async (tx, tenant) => {
    const found = await tx.em.findOne(MembershipEntity, { tenantId, accountId });
    if (found && found.role !== key) {
      refuseArchived(tenant);
      requireNotOwner(found);
      await assignRole(app, tx, tenant, found, await findAssignableRole(tx, tenantId, key));
    }
    if (!found) refuseArchived(tenant);
    const membership = found ?? (await admitMember(tx, tenant, accountId, key, null));
    const account = await tx.em.findOneOrFail(AccountEntity, accountId);
    return { member: memberMessage(membership, account, EVERYTHING), created: !found };
  }).catch(blame({ ACCOUNT_NOT_FOUND: "account_id", ACCOUNT_NOT_ACTIVE: "account_id", OWNER_PROTECTED: "role" }));
}

export function deleteMember(
  app: WorkspacesContext,
  call: Call,
  { tenantId, accountId }: DeleteMemberRequest,
): Promise<object> {
  return inTenant(app, call, tenantId, async (tx) => {
    const membership = await tx.em.findOne(MembershipEntity, { tenantId, accountId });
    if (membership) await dropMember(tx, membership, "removed");
    return {};
  }).catch(blame({ OWNER_PROTECTED: "account_id" }));
}

export function listMembers(
  app: WorkspacesContext,
  call: Call,
  request: ProvisioningServiceListMembersRequest,
): Promise<Reply<typeof ProvisioningServiceListMembersResponseSchema>> {
  return pageOfMembers(app, call, request.tenantId, request, EVERYTHING);
}

export async function listMemberships(
  app: WorkspacesContext,
  call: Call,
  request: ListMembershipsRequest,
): Promise<Reply<typeof ListMembershipsResponseSchema>> {
  await app.db.transaction(call, async (tx) => {
    if ((await tx.em.count(AccountEntity, { id: request.accountId })) === 0) throw accountNotFound();
  });
  return await pageOfTenants(app, call, request.accountId, false, request);
}

export function inviteMember(
  app: WorkspacesContext,
  call: Call,
  request: InviteMemberRequest,
): Promise<Reply<typeof InviteMemberResponseSchema>> {
  const { tenantId, email, role, language } = request;
  // The limit per IP is not applied, since all of a backend's calls come from one address.
  return app.limits.invitationsPerTenant.reserve(tenantId, 1, (spend) =>
    inTenant(app, call, tenantId, async (tx, tenant) => {
      refuseArchived(tenant);
      const inviterId =
        request.inviterId || (await tx.em.findOneOrFail(MembershipEntity, { tenantId, role: OWNER.key })).accountId;
      const inviter = await Inviter.inNameOf(app, tx, tenant, inviterId, role);
      const live = { tenantId, email, role, status: "open", expiresAt: { $gt: new Date() } } as const;
      const earlier = await tx.em.findOne(InvitationEntity, live);
      const invitation = earlier ?? (await inviter.invite(email, language));
      if (invitation && !earlier) spend(1);
      return { invitation: invitation && invitationMessage(invitation) };
    }),
  );
}
