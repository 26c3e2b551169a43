import type { AccountRow } from "../../core/account/entities.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { domainOf } from "../../platform/text/email.js";
import { DirectoryUserEntity, type DirectoryUserRow } from "../../workspaces/directory/entities.js";
import { linkEntry, workingTokens } from "../../workspaces/directory/link.js";
import { findVerifiedDomain, ownsEmail } from "../../workspaces/domains/verified-domains.js";
import { InvitationEntity, type InvitationRow } from "../../workspaces/invitations/entities.js";
import { redeemInvitation } from "../../workspaces/invitations/join-by-invitation.js";
import { couldInvite } from "../../workspaces/invitations/revocation.js";
import { admitMember } from "../../workspaces/members/add-member.js";
import { MembershipEntity, type MembershipRow } from "../../workspaces/members/entities.js";
import { historyOf, namesOf, oneMember, rememberMembers, roleOnReturn } from "../../workspaces/members/history.js";
import { freeSeats } from "../../workspaces/members/rules.js";
import type { TenantRow } from "../../workspaces/tenants/entities.js";
import { lockTenant } from "../../workspaces/tenants/lock-tenant.js";
import { insertAccount, type NewAccount } from "../accounts/insert-account.js";
import { retireAddress } from "../accounts/managed-account.js";
import type { IdentityContext } from "../context.js";
import { SsoConnectionEntity, type SsoConnectionRow, SsoIdentityEntity } from "./entities.js";
import { type Arrival, findPerson, type Match, subjectsOf } from "./find-person.js";
import { SsoProblem } from "./problem.js";
import type { Assertion } from "./protocol.js";

/** Someone whom a provider vouched for. It is plain JSON, since it may wait for a second factor. The email is normalised. */
export interface SignOn {
  connection: Pick<SsoConnectionRow, "id" | "tenantId" | "issuer" | "clientId">;
  person: Assertion;
}

type Way = "member" | { invitation: InvitationRow } | { role: string };

/**
 * Locks the sign-on's workspace and reads its connection again. Returns undefined if the connection was switched off or
 * changed while Tenantry waited for the provider or the second factor.
 */
export async function arrivalOf(tx: Transaction, { connection: asked, person }: SignOn): Promise<Arrival | undefined> {
  const tenant = await lockTenant(tx, asked.tenantId);
  const connection = await tx.em.findOne(SsoConnectionEntity, { ...asked, enabled: true });
  return connection && tenant.ssoAllowed ? { tenant, connection, person } : undefined;
}

/** Says how the person gets in, or throws `SsoProblem`. It changes nothing, so a connection's test runs it too. */
export async function judge(app: IdentityContext, tx: Transaction, arrival: Arrival): Promise<Match & { way: Way }> {
  const { tenant, person } = arrival;
  // A lapsed domain passes here, since a member's address at the provider may differ from that of their account.
  if ((await findVerifiedDomain(tx, domainOf(person.email)))?.tenantId !== tenant.id) {
    const message = `The provider named an address at ${domainOf(person.email)}, a domain that the workspace has not verified.`;
    throw new SsoProblem("domain", message);
  }
  const match = await findPerson(tx, arrival);
  await requireReachable(app, tx, tenant, match);
  return { ...match, way: await wayIn(app, tx, arrival, match) };
}

async function requireReachable(
  app: IdentityContext,
  tx: Transaction,
  tenant: TenantRow,
  { account, email }: Match,
): Promise<void> {
  // A start with no super admin promotes the account that has the reserved address.
  if (account ? account.systemRole === "super_admin" : email === app.settings.superAdminEmail) {
    throw new SsoProblem("super_admin", "A super admin never signs in through a workspace's provider.");
  }
  if (account && account.status !== "active" && account.status !== "pending") {
    throw new SsoProblem("account_status", `The account is ${account.status}. Ask an administrator.`);
  }
  // Signing in activates a pending account everywhere, which is not for one workspace's provider to decide.
  const elsewhere = { accountId: account?.id, tenantId: { $ne: tenant.id } };
  if (account?.status === "pending" && (await tx.em.count(MembershipEntity, elsewhere)) > 0) {
    throw new SsoProblem("account_status", "The account is pending. Sign in once with a password or a mailed code.");
  }
  if (!(await ownsEmail(tx, tenant.id, email))) {
    throw new SsoProblem(
      "domain",
      "The account's email is outside the workspace's verified domains, or its domain has lapsed and admits nobody new.",
    );
  }
}

async function wayIn(
  app: IdentityContext,
  tx: Transaction,
  { tenant, connection, person }: Arrival,
  { entry, email, account, membership }: Match,
): Promise<Way> {
  const tenantId = tenant.id;
  const deactivated = new SsoProblem("deactivated", "The workspace's directory has deactivated this person.");
  if (membership?.deactivated) throw deactivated;
  if (entry && !entry.active && (await workingTokens(tx, tenantId)).length > 0) throw deactivated;
  if (membership) return "member";
  if (tenant.status === "archive") throw new SsoProblem("not_a_member", "The workspace is archived, so nobody joins.");
  const open = { tenantId, email, status: "open", expiresAt: { $gt: new Date() } } as const;
  const invitation = await tx.em.findOne(InvitationEntity, open);
  if (invitation && (await couldInvite(app, tx, tenant, invitation))) return { invitation };
  if (!connection.autoJoin) {
    throw new SsoProblem("not_a_member", "This person is neither a member nor invited. Ask an admin to invite them.");
  }
  if (entry && !entry.active) throw deactivated;
  const subjects = subjectsOf(person).flatMap((one) => [one, one.toLowerCase()]);
  const names = [person.email, ...subjects, ...(entry ? namesOf(entry) : [])];
  const history = await historyOf(tx, tenantId, { accountId: account?.id, names, externalId: entry?.externalId });
  const role = await roleOnReturn(tx, tenantId, history, connection.defaultRole);
  if (!role || (history && history.outcome !== "left")) {
    throw new SsoProblem(
      "not_a_member",
      "This person has been in the workspace, and needs an invitation to join again.",
    );
  }
  if ((await freeSeats(tx, tenant)) < 1) {
    throw new SsoProblem("member_limit", `The workspace's plan allows ${tenant.memberLimit} members, and it is full.`);
  }
  return { role };
}

/** The locked account of someone who may get in, which is made if they have none. Throws `SsoProblem`. */
export async function accountOf(
  app: IdentityContext,
  tx: Transaction,
  arrival: Arrival,
  locale: Pick<NewAccount, "language" | "timeZone">,
): Promise<AccountRow> {
  const { account, email, predecessor } = await judge(app, tx, arrival);
  if (account) return account;
  if (predecessor) await retireAddress(tx, predecessor);
  const name = arrival.person.name || email.slice(0, email.indexOf("@"));
  return await insertAccount(tx, { email, name, ...locale, status: "active", createdByTenantId: arrival.tenant.id });
}

/**
 * The last step of a sign-on, after any second factor: the account becomes a member that the connection knows.
 * Everything is judged again, since a second factor may take minutes. Throws `SsoProblem`.
 */
export async function admit(
  app: IdentityContext,
  tx: Transaction,
  signOn: SignOn | undefined,
  account: AccountRow,
): Promise<void> {
  // A sign-on that release 0.2.0 put aside did not keep whom the provider named.
  const arrival = signOn && (await arrivalOf(tx, signOn));
  const judged = arrival && (await judge(app, tx, arrival));
  if (!arrival || judged?.account?.id !== account.id) {
    throw new SsoProblem("not_a_member", "The workspace's sign-on no longer lets this account in.");
  }
  const { tenant, connection, person } = arrival;
  if (person.sessionEndsAt && person.sessionEndsAt <= tx.now.getTime()) {
    throw new SsoProblem("not_a_member", "The time that the provider gave this sign-in has run out. Sign in again.");
  }
  const { way, entry, membership } = judged;
  if (membership && person.email !== account.email) await noteOtherAddress(tx, membership, person.email, entry);
  if (way !== "member") {
    // The workspace does not become the account's current one, since that would move the account's other sessions to
    // it.
    if ("invitation" in way) await redeemInvitation(tx, { ...way, tenant }, account);
    else await admitMember(tx, tenant, account.id, way.role, null);
  }
  const member = { connectionId: connection.id, tenantId: tenant.id, accountId: account.id };
  const { subject } = person;
  if (await tx.em.count(SsoIdentityEntity, { ...member, subject })) return;
  await tx.em.nativeDelete(SsoIdentityEntity, { $or: [member, { connectionId: connection.id, subject }] });
  tx.em.create(SsoIdentityEntity, { ...member, subject });
}

/** Lets the directory reach an unlisted member under the address that the provider has for them now. */
async function noteOtherAddress(
  tx: Transaction,
  membership: MembershipRow,
  address: string,
  entry: DirectoryUserRow | undefined,
): Promise<void> {
  const { tenantId, accountId } = membership;
  if (await tx.em.count(DirectoryUserEntity, { accountId, tenantId })) return;
  if (entry?.active && !entry.accountId) await linkEntry(tx, entry, membership);
  else await tx.query(rememberMembers(oneMember(membership), "address_changed", address));
}
