import type { AccountRow } from "../../core/account/entities.js";
import { lockAccountByEmail } from "../../core/account/lock-account.js";
import { insertAccount } from "../../identity/accounts/insert-account.js";
import { isManagedBy, retireAddress } from "../../identity/accounts/managed-account.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { OWNER } from "../../policy/roles.js";
import type { DirectoryUserRow } from "../../workspaces/directory/entities.js";
import { linkEntry } from "../../workspaces/directory/link.js";
import { candidatesFor } from "../../workspaces/directory/unlisted-members.js";
import { ownsEmail } from "../../workspaces/domains/verified-domains.js";
import { InvitationEntity } from "../../workspaces/invitations/entities.js";
import { Inviter } from "../../workspaces/invitations/inviter.js";
import { revokeInvitations } from "../../workspaces/invitations/revocation.js";
import { admitMember } from "../../workspaces/members/add-member.js";
import { dropMember } from "../../workspaces/members/change-member.js";
import { deactivateMember, reactivateMember } from "../../workspaces/members/deactivation.js";
import { MembershipEntity } from "../../workspaces/members/entities.js";
import {
  hadOtherExternalId,
  historyOf,
  namesOf,
  rememberEntry,
  roleOnReturn,
} from "../../workspaces/members/history.js";
import { findMember } from "../../workspaces/members/rules.js";
import type { Change } from "./directory.js";
import { accountNameOf } from "./user-document.js";

// How a directory's entry gives and takes a membership. The workspace is locked.

const ADDRESS_TAKEN = "This email is or was the address of an account that may be another person's.";

// A directory that gives a deactivated entry to a newcomer may send the new externalId in a request of its own.
const SUCCESSION_MS = 60 * 60_000;

/** Deactivates an entry. It fails only for the workspace's owner. */
export async function deactivateUser(tx: Transaction, user: DirectoryUserRow): Promise<void> {
  user.active = false;
  if (user.accountId) await deactivateMember(tx, await findMember(tx, user.tenantId, user.accountId));
  else await linkIfCertain(tx, user);
  await closeOtherWaysIn(tx, user);
}

/** Ends the membership of an entry, with its groups and grants. The account stays. */
export async function takeOut(tx: Transaction, user: DirectoryUserRow): Promise<void> {
  user.active = false;
  if (user.accountId) await dropMember(tx, await findMember(tx, user.tenantId, user.accountId), "removed");
  user.accountId = null;
  await closeOtherWaysIn(tx, user);
}

/** Links an entry to the unlisted member who is its person. Returns whether any member might be. */
export async function linkIfCertain(tx: Transaction, user: DirectoryUserRow): Promise<boolean> {
  const [likeliest] = await candidatesFor(tx, user);
  if (likeliest?.isCertain) await linkEntry(tx, user, likeliest.membership);
  return likeliest !== undefined;
}

/** A person can have a second account in the workspace. So every unlisted member who may be them goes too. */
async function closeOtherWaysIn(tx: Transaction, user: DirectoryUserRow): Promise<void> {
  const { tenantId, email, userNameKey } = user;
  for (const { membership } of await candidatesFor(tx, user)) {
    if (membership.role !== OWNER.key) await dropMember(tx, membership, "removed");
  }
  await revokeInvitations(tx, { tenantId, email: [email, userNameKey] }, "revoked");
  if (!user.accountId) await rememberEntry(tx, user, { outcome: "removed", role: null });
}

/** Gives the member of an active entry their access, unless the directory has given the entry to another person. */
export async function reactivateUser(
  change: Change,
  user: DirectoryUserRow,
  accountId: string,
  formerId: string | null,
): Promise<void> {
  const { tx, tenant } = change;
  const membership = await findMember(tx, tenant.id, accountId);
  const withinMs = membership.deactivated ? undefined : SUCCESSION_MS;
  if (!(await hadOtherExternalId(tx, user, accountId, withinMs))) return await reactivateMember(tx, tenant, membership);
  // The predecessor is remembered under their own id.
  const { externalId } = user;
  await takeOut(tx, Object.assign(user, { externalId: formerId }));
  Object.assign(user, { externalId, active: true });
  await bringIn(change, user);
}

/** Makes an active entry's person a member if they are in a verified domain. Anyone else must agree, and is invited. */
export async function bringIn(change: Change, user: DirectoryUserRow): Promise<void> {
  const { tx, tenant, tenantId } = change;
  const { email, externalId } = user;
  if ((await linkIfCertain(tx, user)) || !(await freeAddress(tx, user))) {
    if (!user.accountId) user.conflict = ADDRESS_TAKEN;
    return;
  }
  const existing = await lockAccountByEmail(tx, email);
  const history = await historyOf(tx, tenantId, { accountId: existing?.id, names: namesOf(user), externalId });
  const role = await roleOnReturn(tx, tenantId, history, change.defaultRole);
  if (!role || history?.outcome === "removed_while_listed") return;
  if (!mayBeAdded(existing) || !(await ownsEmail(tx, tenantId, email))) return await invite(change, email, role);
  const name = accountNameOf(user.profile) || email.slice(0, email.indexOf("@"));
  const account = existing ?? (await insertAccount(tx, { email, name, status: "active", createdByTenantId: tenantId }));
  await admitMember(tx, tenant, account.id, role, null);
}

/**
 * Takes an entry's email away from a former member who is another person, if the workspace manages that account.
 * Returns false if another person keeps the address.
 */
export async function freeAddress(tx: Transaction, user: DirectoryUserRow): Promise<boolean> {
  const { tenantId, accountId } = user;
  const holder = await lockAccountByEmail(tx, user.email);
  if (!holder || holder.id === accountId) return true;
  if (await tx.em.count(MembershipEntity, { tenantId, accountId: holder.id })) return false;
  if (!accountId && !(await hadOtherExternalId(tx, user, holder.id))) return true;
  if (!(await isManagedBy(tx, holder, tenantId))) return false;
  await retireAddress(tx, holder);
  return true;
}

function mayBeAdded(account: AccountRow | undefined): boolean {
  return !account || (account.systemRole !== "super_admin" && ["active", "pending"].includes(account.status));
}

/** The invitation is in the name of the token's creator, so that it is revoked when they lose the right to send it. */
async function invite(
  { app, tx, tenant, makerId, countInvitation }: Change,
  email: string,
  role: string,
): Promise<void> {
  const open = { tenantId: tenant.id, email, status: "open", expiresAt: { $gt: tx.now } } as const;
  if (await tx.em.count(InvitationEntity, open)) return;
  await (await Inviter.inNameOf(app, tx, tenant, makerId, role)).invite(email, "");
  countInvitation();
}
