import type { AccountRow } from "../../core/account/entities.js";
import { lockAccount, lockAccountByEmail } from "../../core/account/lock-account.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { OWNER } from "../../policy/roles.js";
import { DirectoryUserEntity, type DirectoryUserRow } from "../../workspaces/directory/entities.js";
import { findEntryNamed } from "../../workspaces/directory/link.js";
import { MembershipEntity, type MembershipRow } from "../../workspaces/members/entities.js";
import { hadOtherExternalId, hadOtherSubject } from "../../workspaces/members/history.js";
import type { TenantRow } from "../../workspaces/tenants/entities.js";
import { isManagedBy } from "../accounts/managed-account.js";
import { type SsoConnectionRow, SsoIdentityEntity } from "./entities.js";
import { SsoProblem } from "./problem.js";
import type { Assertion } from "./protocol.js";

/** A sign-on, with its locked workspace and its connection as they are now. */
export interface Arrival {
  tenant: TenantRow;
  connection: SsoConnectionRow;
  person: Assertion;
}

/** Who a provider's person is in the workspace. */
export interface Match {
  /** The directory's entry for the person. */
  entry: DirectoryUserRow | undefined;
  /** The address that the person's account has, or is to have. */
  email: string;
  /** The person's account, which is locked. It is undefined if they have no account yet. */
  account?: AccountRow | undefined;
  membership?: MembershipRow | undefined;
  /** Someone else's account that holds this person's address. The workspace may take the address from that account. */
  predecessor?: AccountRow;
}

/** Looks for the person by the provider's id for them, then by the directory's entry, and last by their address. */
export async function findPerson(tx: Transaction, { tenant, connection, person }: Arrival): Promise<Match> {
  const [tenantId, connectionId] = [tenant.id, connection.id];
  const subjects = subjectsOf(person);
  const entry = await findEntryNamed(tx, tenantId, [person.email, ...subjects.map((one) => one.toLowerCase())]);
  // An id that is only the address changes with it, and passes to the address's next holder.
  const stable = subjects.filter((one) => one !== person.email);
  const isStable = stable.length > 0;
  const links = await tx.em.find(SsoIdentityEntity, { connectionId, subject: stable }, { disableIdentityMap: true });
  const identity = links.find(({ subject }) => subject === person.subject) ?? links[0];
  const knownId = identity ? identity.accountId : entry?.accountId;
  const address = entry?.email ?? person.email;
  const account = knownId ? await lockAccount(tx, knownId) : await lockAccountByEmail(tx, address);
  if (!account) return { entry, email: address };
  const member = { tenantId, accountId: account.id };
  const membership = (await tx.em.findOne(MembershipEntity, member)) ?? undefined;
  const match = { entry, email: account.email ?? "", account, membership };
  if (identity) return match;

  const isAnotherPerson = membership
    ? (isStable && (await isLinkedToAnother(tx, { ...member, connectionId }, person))) ||
      // The directory has given this member another address, so the one on their account may be someone else's.
      (!knownId && (await tx.em.count(DirectoryUserEntity, member)) > 0) ||
      // The owner must match by address, or a SCIM token could point the owner's entry at anyone who can sign on.
      (membership.role === OWNER.key && account.email !== person.email)
    : isStable && (await hadOtherSubject(tx, connectionId, account.id, subjects));
  if (!isAnotherPerson && !(entry && !knownId && (await hadOtherExternalId(tx, entry, account.id)))) return match;
  if (!membership && (await isManagedBy(tx, account, tenantId))) return { entry, email: address, predecessor: account };
  throw new SsoProblem(
    "identity_changed",
    "The workspace knew the account with this address under another id, so the address may be someone else's now. " +
      "If it is not, the owner can link the member anew.",
  );
}

export function subjectsOf({ subject, formerSubject }: Assertion): string[] {
  return formerSubject ? [subject, formerSubject] : [subject];
}

/** Whether a member has a link that names someone else. Call it when none of the person's stable ids has a link. */
async function isLinkedToAnother(
  tx: Transaction,
  member: { tenantId: string; accountId: string; connectionId: string },
  { formerSubject, email }: Assertion,
): Promise<boolean> {
  const link = await tx.em.findOne(SsoIdentityEntity, member, { disableIdentityMap: true });
  // Where the Name ID is only the address, release 0.2.0 stored whichever address the member last signed in with.
  return link !== null && !(formerSubject === email && link.subject.includes("@"));
}
