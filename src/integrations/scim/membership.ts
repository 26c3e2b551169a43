import sql, { type Sql } from "sql-template-tag";
import type { AccountRow } from "../../core/account/entities.js";
import { lockAccount, lockAccountByEmail } from "../../core/account/lock-account.js";
import { insertAccount } from "../../identity/accounts/insert-account.js";
import { isManagedBy, retireAddress } from "../../identity/accounts/managed-account.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { currentModel } from "../../policy/model/current-model.js";
import { OWNER } from "../../policy/roles.js";
import type { DirectoryUserRow } from "../../workspaces/directory/entities.js";
import { linkEntry } from "../../workspaces/directory/link.js";
import { ownsEmail } from "../../workspaces/domains/verified-domains.js";
import { InvitationEntity } from "../../workspaces/invitations/entities.js";
import { Inviter } from "../../workspaces/invitations/inviter.js";
import { revokeInvitations } from "../../workspaces/invitations/revocation.js";
import { admitMember } from "../../workspaces/members/admit-member.js";
import { deactivateMember, reactivateMember } from "../../workspaces/members/deactivation.js";
import { MembershipEntity, type MembershipRow } from "../../workspaces/members/entities.js";
import {
  formerHoldersOf,
  hadOtherExternalId,
  historyOf,
  namesOf,
  rememberEntry,
  roleOnReturn,
} from "../../workspaces/members/history.js";
import { dropMember } from "../../workspaces/members/remove-member.js";
import { findMember } from "../../workspaces/members/rules.js";
import type { Change } from "./directory.js";
import { ScimError } from "./errors.js";
import { accountNameOf } from "./user-document.js";

// How a directory's entry gives and takes a membership. The workspace is locked.

const ANOTHER_PERSON =
  "The account with this email belongs to someone whom the directory knew under another externalId.";

/** Whether the account `a` is a member for whom the directory has no entry. */
export function isUnlistedMember(tenantId: string): Sql {
  return sql`exists (select from memberships where tenant_id = ${tenantId} and account_id = a.id offset 0)
    and not exists (select from directory_users where account_id = a.id and tenant_id = ${tenantId} offset 0)`;
}

/** The member who has the entry's email or user name as their address, unless another entry is theirs. */
export async function unlistedMember(tx: Transaction, user: DirectoryUserRow): Promise<MembershipRow | undefined> {
  const { tenantId, email, userNameKey } = user;
  const [found] = await tx.query<{ id: string }>(sql`select a.id from accounts a
    where a.email in (${email}, ${userNameKey}) and ${isUnlistedMember(tenantId)} order by a.email <> ${email} limit 1`);
  return found && (await findMember(tx, tenantId, found.id));
}

/** Deactivates an entry. It fails only for the workspace's owner. */
export async function deactivateUser(tx: Transaction, user: DirectoryUserRow): Promise<void> {
  user.active = false;
  const member = await memberOf(tx, user);
  if (member && user.accountId) await deactivateMember(tx, member);
  else if (member && !(await hadOtherExternalId(tx, user, member.accountId))) await linkEntry(tx, user, member);
  await closeOtherWaysIn(tx, user);
}

/** Ends the membership of an entry, with its groups and grants. The account stays. */
export async function takeOut(tx: Transaction, user: DirectoryUserRow): Promise<void> {
  user.active = false;
  const member = await memberOf(tx, user);
  if (member) await dropMember(tx, member, "removed");
  user.accountId = null;
  await closeOtherWaysIn(tx, user);
}

function memberOf(tx: Transaction, user: DirectoryUserRow): Promise<MembershipRow | undefined> {
  return user.accountId ? findMember(tx, user.tenantId, user.accountId) : unlistedMember(tx, user);
}

/**
 * A person can have a second account in the workspace, or have moved their account to another address. So every unlisted
 * member who has one of the entry's addresses, or had one as a member, goes too.
 */
async function closeOtherWaysIn(tx: Transaction, user: DirectoryUserRow): Promise<void> {
  const { tenantId, email, userNameKey } = user;
  const others = await tx.query<{ id: string }>(sql`select a.id from (
      select id from accounts where email in (${email}, ${userNameKey}) union ${formerHoldersOf(user)}
    ) a where ${isUnlistedMember(tenantId)}`);
  for (const { id } of others) {
    const member = await findMember(tx, tenantId, id);
    if (member.role !== OWNER.key) await dropMember(tx, member, "removed");
  }
  await revokeInvitations(tx, { tenantId, email: [email, userNameKey] }, "revoked");
  if (!user.accountId) await rememberEntry(tx, user, { outcome: "removed", role: null });
}

/** Gives a deactivated member their access back, unless the directory has given the entry to another person meanwhile. */
export async function reactivateUser(change: Change, user: DirectoryUserRow, accountId: string): Promise<void> {
  const { tx, tenant } = change;
  const membership = await findMember(tx, tenant.id, accountId);
  if (!membership.deactivated) return;
  if (!(await hadOtherExternalId(tx, user, accountId))) return await reactivateMember(tx, tenant, membership);
  await takeOut(tx, user);
  user.active = true;
  await bringIn(change, user);
}

/** Makes an active entry's person a member if they are in a verified domain. Anyone else must agree, and is invited. */
export async function bringIn(change: Change, user: DirectoryUserRow): Promise<void> {
  const { tx, tenant, tenantId } = change;
  const { email, externalId } = user;
  const member = await unlistedMember(tx, user);
  if (member) {
    if (await hadOtherExternalId(tx, user, member.accountId)) user.conflict = ANOTHER_PERSON;
    else await linkEntry(tx, user, member);
    return;
  }
  let account = await lockAccountByEmail(tx, email);
  if (account && (await tx.em.count(MembershipEntity, { tenantId, accountId: account.id }))) {
    throw new ScimError(409, "The member with this email is listed as another user.", "uniqueness");
  }
  if (account && (await hadOtherExternalId(tx, user, account.id))) {
    if (!(await isManagedBy(tx, account, tenantId))) {
      user.conflict = ANOTHER_PERSON;
      return;
    }
    await retireAddress(tx, account);
    account = undefined;
  }
  const history = await historyOf(tx, tenantId, { accountId: account?.id, names: namesOf(user), externalId });
  const role = await roleOnReturn(tx, tenantId, history, change.defaultRole);
  if (!role || history?.outcome === "removed_while_listed") return;
  if (!mayBeAdded(account) || !(await ownsEmail(tx, tenantId, email))) return await invite(change, email, role);
  const name = accountNameOf(user.profile) || email.slice(0, email.indexOf("@"));
  account ??= await insertAccount(tx, { email, name, status: "active", createdByTenantId: tenantId });
  await admitMember(tx, tenant, account.id, role, null);
}

function mayBeAdded(account: AccountRow | undefined): boolean {
  return !account || (account.systemRole !== "super_admin" && ["active", "pending"].includes(account.status));
}

/** The invitation is in the name of the owner, whose directory it is. */
async function invite({ app, tx, tenant, countInvitation }: Change, email: string, role: string): Promise<void> {
  const tenantId = tenant.id;
  if (await tx.em.count(InvitationEntity, { tenantId, email, status: "open", expiresAt: { $gt: tx.now } })) return;
  const { accountId } = await tx.em.findOneOrFail(MembershipEntity, { tenantId, role: OWNER.key });
  if ((await lockAccount(tx, accountId)).status !== "active") {
    throw new ScimError(403, "This person must be invited, and the account of the workspace's owner is not active.");
  }
  const rank = { accountId, model: await currentModel(tx), roles: [OWNER] };
  const inviter = await Inviter.begin(app, tx, { tenant, role: OWNER, rank }, accountId, role);
  await inviter.invite(email, "");
  countInvitation();
}
