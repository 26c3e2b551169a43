import sql from "sql-template-tag";
import { AccountEntity, type AccountRow } from "../../core/account/entities.js";
import { lockAccount } from "../../core/account/lock-account.js";
import { credentialInvalid } from "../../core/calls/caller-failures.js";
import { requireAllowed } from "../../core/calls/guard.js";
import { recordEvent } from "../../core/events/record-event.js";
import { mailedLink, queueMail } from "../../core/mail/queue-mail.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import { hashToken, randomToken } from "../../platform/secrets/random.js";
import { rolesOf } from "../../policy/facts.js";
import { readFacts } from "../../policy/facts-query.js";
import type { Role } from "../../policy/roles.js";
import type { WorkspacesContext } from "../context.js";
import {
  findAssignableRole,
  findRole,
  freeSeats,
  memberLimitReached,
  notAMember,
  requireOutranks,
} from "../members/rules.js";
import type { TenantRow } from "../tenants/entities.js";
import type { LockedMembership } from "../tenants/lock-tenant.js";
import { InvitationEntity, type InvitationRow } from "./entities.js";
import { revokeInvitations } from "./revocation.js";

/** Sends invitations from one member for one role. The workspace must be locked. */
export class Inviter {
  private constructor(
    private readonly app: WorkspacesContext,
    private readonly tx: Transaction,
    private readonly membership: LockedMembership,
    private readonly account: AccountRow,
    private readonly role: Role,
    private seats: number,
  ) {}

  /** Makes the checks that do not depend on the invited address, and returns an inviter if they pass. */
  static async begin(
    app: WorkspacesContext,
    tx: Transaction,
    membership: LockedMembership,
    accountId: string,
    roleKey: string,
  ): Promise<Inviter> {
    const { tenant } = membership;
    if (!tenant.invitationsAllowed)
      throw failure("FORBIDDEN_BY_POLICY", "This workspace's plan allows no invitations.");
    const role = await findAssignableRole(tx, tenant.id, roleKey);
    requireOutranks(membership.rank, [role]);
    // A ban revokes the account's invitations. The lock keeps a ban from missing an invitation that is not committed
    // yet.
    const account = await lockAccount(tx, accountId);
    if (account.status !== "active") throw credentialInvalid();
    return new Inviter(app, tx, membership, account, role, await freeSeats(tx, tenant));
  }

  /**
   * Lets a service or a directory invite in a member's name. An invitation is valid only while its inviter could still
   * issue it, so the named member must have the right to invite.
   */
  static async inNameOf(
    app: WorkspacesContext,
    tx: Transaction,
    tenant: TenantRow,
    accountId: string,
    roleKey: string,
  ): Promise<Inviter> {
    const facts = await readFacts(app.settings, tx, { accountId, tenantId: tenant.id });
    if (!facts.role) throw notAMember("inviter_id");
    if (facts.account?.status !== "active")
      throw invalidField("inviter_id", "must name an active account", "ACCOUNT_NOT_ACTIVE");
    requireAllowed(facts.model.guard("member.invite"), facts);
    const rank = { accountId, model: facts.model, roles: rolesOf(facts) };
    return await Inviter.begin(app, tx, { tenant, role: facts.role, rank }, accountId, roleKey);
  }

  /**
   * Invites an address, or returns undefined if it belongs to a member. Any refusal is thrown before anything is
   * written.
   */
  async invite(email: string, language: string): Promise<InvitationRow | undefined> {
    const { app, tx, role } = this;
    const { tenant } = this.membership;
    const tenantId = tenant.id;
    const members = await tx.query(sql`select from memberships m join accounts a on a.id = m.account_id
      where m.tenant_id = ${tenantId} and a.email = ${email}`);
    if (members.length > 0) return undefined;
    await this.refuseSuperAdminClaim(email);

    const older = await tx.em.findOne(InvitationEntity, { tenantId, email, status: "open" });
    // Replacing an invitation revokes it, which needs the same rank. The new invitation takes over the old one's seat.
    if (older && older.expiresAt > new Date())
      requireOutranks(this.membership.rank, [await findRole(tx, tenantId, older.role)]);
    else if (this.seats < 1) throw memberLimitReached(tenant);
    else this.seats -= 1;
    if (older) await revokeInvitations(tx, { id: older.id }, "replaced");

    const token = randomToken();
    const { invitationMs, invitationPath } = app.settings;
    const invitation = tx.em.create(InvitationEntity, {
      tenantId,
      email,
      role: role.key,
      inviterId: this.account.id,
      status: "open",
      tokenHash: hashToken(token),
      expiresAt: tx.after(invitationMs),
    });
    recordEvent(tx, {
      type: "invitation.created",
      tenantId,
      target: ["invitation", invitation.id],
      after: { email, role: role.key },
    });
    queueMail(app, tx, {
      to: email,
      language: language || this.account.language,
      content: {
        kind: "invitation",
        inviterName: this.account.name,
        tenantName: tenant.name,
        role: role.key,
        roleLabels: Object.fromEntries(role.labels),
        link: mailedLink(app, invitationPath, token),
        validSeconds: invitationMs / 1000,
      },
    });
    return invitation;
  }

  /**
   * An invitation from a super admin can claim a pending super admin's account. A service key or SCIM token must
   * therefore not send such an invitation in a super admin's name.
   */
  private async refuseSuperAdminClaim(email: string): Promise<void> {
    const { tx, account } = this;
    if (tx.origin.actor.type === "account" || account.systemRole !== "super_admin") return;
    if ((await tx.em.count(AccountEntity, { email, status: "pending", systemRole: "super_admin" })) === 0) return;
    throw failure("SUPER_ADMIN_PROTECTED", "A super admin must invite this address in person.", { field: "email" });
  }
}
