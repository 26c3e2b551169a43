import type { GetInvitationRequest, GetInvitationResponseSchema } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { AccountEntity, type AccountRow } from "../../core/account/entities.js";
import type { Call } from "../../core/calls/call.js";
import type { Transaction } from "../../platform/db/transaction.js";
import type { Reply } from "../../platform/reply.js";
import type { WorkspacesContext } from "../context.js";
import { MembershipEntity } from "../members/entities.js";
import { findRole } from "../members/rules.js";
import { readInvitation } from "./join-by-invitation.js";
import { invitationMessage } from "./messages.js";

/**
 * Returns whether the invited person must sign in before accepting. Nobody has ever signed in to a pending account, so
 * it normally accepts like a new person. There are two exceptions. Anyone with a workspace can send an invitation, so
 * only an invitation from a super admin may claim a pending super admin's account. And on an install where people sign
 * in only through providers, access to a mailbox must not open the workspaces that a pending account already belongs
 * to.
 */
export async function mustSignIn(
  { settings }: WorkspacesContext,
  tx: Transaction,
  account: AccountRow | null | undefined,
  inviterId: string,
): Promise<boolean> {
  if (!account) return false;
  if (account.status !== "pending") return true;
  const providersOnly = !settings.passwordLogin && !settings.codeLogin;
  if (providersOnly && (await tx.em.count(MembershipEntity, { accountId: account.id }))) return true;
  if (account.systemRole !== "super_admin") return false;
  return (await tx.em.count(AccountEntity, { id: inviterId, systemRole: "super_admin", status: "active" })) === 0;
}

export function getInvitation(
  app: WorkspacesContext,
  call: Call,
  { token }: Pick<GetInvitationRequest, "token">,
): Promise<Reply<typeof GetInvitationResponseSchema>> {
  return app.db.transaction(call, async (tx) => {
    const { invitation, tenant } = await readInvitation(app, tx, token);
    const inviter = await tx.em.findOneOrFail(AccountEntity, invitation.inviterId);
    return {
      invitation: invitationMessage(invitation),
      roleLabels: Object.fromEntries((await findRole(tx, tenant.id, invitation.role)).labels),
      tenantName: tenant.name,
      inviterName: inviter.name,
      signInRequired: await mustSignIn(
        app,
        tx,
        await tx.em.findOne(AccountEntity, { email: invitation.email }),
        invitation.inviterId,
      ),
    };
  });
}
