import type { ProvisioningService } from "../../../gen/tenantry/v1/provisioning_service_pb.js";
import { AccountEntity } from "../../core/account/entities.js";
import { accountNotFound } from "../../core/account/lock-account.js";
import { refuseArchived } from "../../core/calls/guard.js";
import type { Handlers } from "../../core/calls/handler.js";
import { OWNER } from "../../policy/roles.js";
import type { WorkspacesContext } from "../../workspaces/context.js";
import { groupMessage } from "../../workspaces/groups/entities.js";
import { assignableRoles, changeGroup, findGroup, groupIdByName, insertGroup } from "../../workspaces/groups/store.js";
import { InvitationEntity, invitationMessage } from "../../workspaces/invitations/entities.js";
import { Inviter } from "../../workspaces/invitations/inviter.js";
import { admitMember } from "../../workspaces/members/add-member.js";
import { assignRole, dropMember } from "../../workspaces/members/change-member.js";
import { MembershipEntity } from "../../workspaces/members/entities.js";
import { pageOfMembers } from "../../workspaces/members/list-members.js";
import { EVERYTHING, memberMessage } from "../../workspaces/members/messages.js";
import { findAssignableRole, requireNotOwner } from "../../workspaces/members/rules.js";
import { pageOfTenants } from "../../workspaces/tenants/list-tenants.js";
import { attributeToField } from "./rules.js";
import { inTenant } from "./tenants.js";

export const memberProvisioning: Handlers<typeof ProvisioningService, WorkspacesContext> = {
  setMember(app, call, { tenantId, accountId, role: key }) {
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
    }).catch(
      attributeToField({ ACCOUNT_NOT_FOUND: "account_id", ACCOUNT_NOT_ACTIVE: "account_id", OWNER_PROTECTED: "role" }),
    );
  },

  deleteMember(app, call, { tenantId, accountId }) {
    return inTenant(app, call, tenantId, async (tx) => {
      const membership = await tx.em.findOne(MembershipEntity, { tenantId, accountId });
      if (membership) await dropMember(tx, membership, "removed");
      return {};
    }).catch(attributeToField({ OWNER_PROTECTED: "account_id" }));
  },

  listMembers(app, call, request) {
    return pageOfMembers(app, call, request.tenantId, request, EVERYTHING);
  },

  async listMemberships(app, call, request) {
    await app.db.transaction(call, async (tx) => {
      if ((await tx.em.count(AccountEntity, { id: request.accountId })) === 0) throw accountNotFound();
    });
    return await pageOfTenants(app, call, request.accountId, false, request);
  },

  inviteMember(app, call, request) {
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
  },

  upsertGroup(app, call, { tenantId, name, roles: keys }) {
    return inTenant(app, call, tenantId, async (tx, tenant) => {
      refuseArchived(tenant);
      const roles = await assignableRoles(tx, tenantId, "roles", keys);
      const groupId = await groupIdByName(tx, tenantId, name);
      if (!groupId) return { group: groupMessage(await insertGroup(tx, tenantId, name, roles)), created: true };
      const group = await findGroup(tx, tenantId, groupId);
      await changeGroup(app, tx, tenant, group, { name, roles });
      return { group: groupMessage(group) };
    });
  },
};
