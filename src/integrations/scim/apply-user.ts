import sql, { type Sql } from "sql-template-tag";
import { AccountEntity } from "../../core/account/entities.js";
import { lockAccount } from "../../core/account/lock-account.js";
import { recordEvent } from "../../core/events/record-event.js";
import { isManagedBy } from "../../identity/accounts/managed-account.js";
import { replaceEmail } from "../../identity/accounts/replace-email.js";
import { SsoIdentityEntity } from "../../identity/sso/entities.js";
import { violatesUnique } from "../../platform/db/errors.js";
import { OWNER } from "../../policy/roles.js";
import { DirectoryUserEntity, type DirectoryUserRow } from "../../workspaces/directory/entities.js";
import { isUnlistedMember } from "../../workspaces/directory/unlisted-members.js";
import { ownsEmail } from "../../workspaces/domains/verified-domains.js";
import { revokeInvitations } from "../../workspaces/invitations/revocation.js";
import { dropMember } from "../../workspaces/members/change-member.js";
import { findMember } from "../../workspaces/members/rules.js";
import type { Change } from "./directory.js";
import { ScimError } from "./errors.js";
import { bringIn, deactivateUser, freeAddress, linkIfCertain, reactivateUser, takeOut } from "./membership.js";
import { accountNameOf, type UserFields } from "./user-document.js";

/**
 * Makes sure that an entry may take an email. Call this before setting the entry's email, since no two entries may
 * share one.
 */
export async function claimEmail({ app, tx, tenantId }: Change, fields: UserFields): Promise<void> {
  const { email, userNameKey, active } = fields;
  // The address is reserved, because a server that starts with no super admin promotes the account that has it.
  if (
    email === app.settings.superAdminEmail &&
    !(await tx.em.count(AccountEntity, { email, systemRole: "super_admin" }))
  ) {
    throw new ScimError(403, "This email is reserved by TENANTRY_SUPER_ADMIN_EMAIL.");
  }
  // Entra ID keeps a deleted person's entry for 30 days under another user name, and the address is free meanwhile.
  const former = active && (await tx.em.findOne(DirectoryUserEntity, { email, tenantId, active: false }));
  if (!former || former.userNameKey === userNameKey) return;
  await takeOut(tx, former);
  former.email = `${former.id}@retired.invalid`;
  await tx.em.flush();
}

/** Stores an entry, and makes the workspace agree with it. `before` is undefined for a new one. */
export async function applyUser(change: Change, user: DirectoryUserRow, before?: DirectoryUserRow): Promise<void> {
  const { tx, tenantId } = change;
  await tx.em.flush().catch((error: unknown) => {
    const taken = violatesUnique(error, "directory_users_by_name")
      ? "userName"
      : violatesUnique(error, "directory_users_by_email") && "email";
    throw taken ? new ScimError(409, `Another user has this ${taken}.`, "uniqueness") : error;
  });
  const moved = before !== undefined && before.email !== user.email;
  const { accountId } = user;
  if (moved && !accountId) await revokeInvitations(tx, { tenantId, email: before.email }, "revoked");
  if (!user.active) {
    // A member who is deactivated already is left alone, so that a new address reaches nobody else.
    if (!accountId || before?.active) await deactivateUser(tx, user);
  } else if (accountId) {
    const mayBeNew = !before?.active || before.externalId !== user.externalId;
    if (mayBeNew) await reactivateUser(change, user, accountId, before?.externalId ?? null);
  } else if (!before?.active || moved || before.conflict) {
    await bringIn(change, user);
  } else {
    // No other change of detail brings back someone who left, or sends an invitation again.
    await linkIfCertain(tx, user);
  }
  if (before && accountId && accountId === user.accountId) await followEntry(change, user, accountId, before);
  else if (user.accountId && user.userNameKey !== user.email) await mergeDuplicates(change, user, user.accountId);
  await tx.em.flush();
}

/** Passes an entry's new details on to its member, and to their account if the workspace manages it. */
async function followEntry(
  change: Change,
  user: DirectoryUserRow,
  accountId: string,
  before: UserFields,
): Promise<void> {
  const { app, tx, tenantId } = change;
  // A provider may know people by their user name or address, which can now be given to someone else.
  const subject = [
    ...(before.userNameKey === user.userNameKey ? [] : [before.userNameKey, before.profile.userName]),
    ...(before.email === user.email ? [] : [before.email]),
  ];
  if (subject.length > 0) await tx.em.nativeDelete(SsoIdentityEntity, { tenantId, accountId, subject });
  const merged = subject.length > 0 ? await mergeDuplicates(change, user, accountId) : [];

  const name = accountNameOf(user.profile);
  const renamed = name !== "" && name !== accountNameOf(before.profile);
  const moved = before.email !== user.email && (await ownsEmail(tx, tenantId, user.email));
  if (!renamed && !moved) return;
  const account = await lockAccount(tx, accountId);
  const isFree = moved && (await freeAddress(tx, user));
  if (moved && !isFree && !merged.includes(user.email)) {
    throw new ScimError(409, "Another account has this email.", "uniqueness");
  }
  if (!(await isManagedBy(tx, account, tenantId))) return;
  if (isFree) await replaceEmail(app, tx, account, user.email, tenantId);
  if (renamed && name !== account.name) {
    // The event holds no name. Events are copied to other services, where closing the account cannot erase one.
    recordEvent(tx, { type: "account.updated", target: ["account", accountId], after: { fields: ["name"] } });
    account.name = name;
  }
}

/**
 * Someone who signs on under a new address before the directory has sent it becomes a second, unlisted member, whom no
 * deactivation would reach. This folds such members into the listed one, and returns their emails. Two members
 * whom one provider knows under different ids are two people. The owner is never merged, in either direction, and an
 * inactive entry leaves alone those who joined before it was made.
 */
async function mergeDuplicates({ tx, tenantId }: Change, user: DirectoryUserRow, accountId: string): Promise<string[]> {
  const identitiesOf = (id: Sql | string): Sql =>
    sql`select connection_id from sso_identities where tenant_id = ${tenantId} and account_id = ${id}`;
  const duplicates = await tx.query<{ id: string; email: string }>(sql`select a.id, a.email from accounts a,
      lateral (select * from memberships where tenant_id = ${tenantId} and account_id = a.id offset 0) m
    where a.email in (${user.email}, ${user.userNameKey}) and a.id <> ${accountId} and m.role <> ${OWNER.key}
      and not exists (select from memberships where tenant_id = ${tenantId} and account_id = ${accountId} and role = ${OWNER.key})
      and (${user.active} or m.created_at > ${user.createdAt})
      and ${isUnlistedMember(tenantId)}
      and exists (${identitiesOf(sql`a.id`)} except ${identitiesOf(accountId)})`);
  for (const { id } of duplicates) {
    await tx.query(sql`update sso_identities set account_id = ${accountId} where tenant_id = ${tenantId}
      and account_id = ${id} and connection_id not in (${identitiesOf(accountId)})`);
    await dropMember(tx, await findMember(tx, tenantId, id), "removed", accountId);
  }
  return duplicates.map(({ email }) => email);
}
