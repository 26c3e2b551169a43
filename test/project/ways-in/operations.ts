import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { changeEmail, closeAccount, lastMail, resetPassword, signInByCode } from "../../integrations/scim/support.js";
import { acceptAsNew, transfer } from "../../support/workspaces.js";
import { attempt, RESOURCES } from "./world.js";

// Each operation is `(world, side, person, choice)`, where `choice` is a small number that picks among its variants.
// An operation that gives or takes access notes that in `side.out` and `side.demoted`, which are the model.

const documentOf = (person, active) => ({ userName: person.work, externalId: person.externalId, active });

/** Sends the directory's record of a person as Okta does, whole. One whose entry has gone is created again. */
async function push(side, person, active, more = {}) {
  const entry = side.entries.get(person);
  const body = { ...documentOf(person, active), ...more };
  let answer = entry && (await side.scim.send("PUT", `/Users/${entry.id}`, body));
  if (!answer || answer.status === 404) answer = await side.scim.send("POST", "/Users", documentOf(person, active));
  expect(answer.status, answer.body.detail).toBeLessThan(500);
  if (answer.status < 300) side.entries.set(person, answer.body);
  return answer;
}

function letIn(side, person) {
  side.out.delete(person);
  side.demoted.delete(person);
}

async function signOn(side, person) {
  const session = await attempt(side.signIn({ sub: person.sub, email: person.work }));
  if (session) {
    person.sessions.push(session);
    person.accountIds.add(session.id);
  }
  return session;
}

/** A session of a person's own, by a mailed code. */
async function ownSession(world, person, choice) {
  const accounts = (await world.accountsOf(person)).filter(({ email }) => person.mailboxes.includes(email));
  if (accounts.length === 0) return undefined;
  const session = await signInByCode(world.t, accounts[choice % accounts.length].email);
  person.sessions.push(session);
  return session;
}

/** Accepts the newest invitation that a person's work address has had from anyone. */
async function accept(world, person) {
  await world.t.mailSent();
  const token = world.t.mail.to(person.work).findLast(({ link }) => link?.includes("invit"))?.token;
  if (!token) return;
  const hasAccount = (await world.accountsOf(person)).some(({ email }) => email === person.work);
  const session = hasAccount && (await signInByCode(world.t, person.work));
  if (session) person.sessions.push(session);
  await attempt(session ? session.tenants.acceptInvitation({ token }) : acceptAsNew(world.t, token));
}

/** What is done with one workspace's credentials alone: its owner's, its directory's and its provider's. */
export const BY_WORKSPACE = {
  async sync(_, side, person) {
    const before = side.entries.get(person);
    const { status } = await push(side, person, true);
    // Sending an active person again, or anew after their entry went with their account, is no decision to let them in.
    if (status < 300 && !before?.active) letIn(side, person);
  },

  async deactivate(world, side, person, choice) {
    if (!side.entries.has(person)) return;
    const badDetails = [
      {},
      { userName: world.people.find((other) => other !== person).work },
      { emails: [{ value: "?" }] },
    ];
    const listed = await side.scim.send("GET", `/Users/${side.entries.get(person).id}`);
    const taken =
      choice % 3 !== 1 || (await side.scim.find("/Users", `userName eq "${badDetails[1].userName}"`)).totalResults;
    const { status } = await push(side, person, false, taken ? badDetails[choice % 3] : {});
    if (listed.status === 200) expect(status, "taking access away succeeds").toBe(200);
    if (status < 300) side.out.add(person);
  },

  async unlist(_, side, person) {
    const entry = side.entries.get(person);
    if (!entry || (await push(side, person, entry.active)).status >= 300) return;
    expect((await side.scim.send("DELETE", `/Users/${side.entries.get(person).id}`)).status).toBe(204);
    side.entries.delete(person);
    side.out.add(person);
  },

  /** The provider gives someone a new address. Either they sign on with it first, or the directory sends it first. */
  async rename(world, side, person, choice) {
    if (person.employer !== side || side.out.has(person)) return;
    const former = person.work;
    person.work = world.newMailbox(person, side.email());
    const entry = side.entries.get(person);
    const isKnown =
      choice % 2 === 0 && entry ? (await push(side, person, entry.active)).status < 300 : await signOn(side, person);
    if (!isKnown) person.work = former;
  },

  /** Someone's entry is given to a successor who has their address. The model has no further use for the successor. */
  async succeed(world, side, person) {
    const entry = side.entries.get(person);
    if (!entry || side.founderIsOut) return;
    await BY_WORKSPACE.unlist(world, side, person);
    if (side.entries.has(person)) return;
    const known = new Set((await world.accountsOf(person)).map(({ id }) => id));
    const successor = await side.scim.send("POST", "/Users", { userName: person.work, externalId: randomUUID() });
    const subjects = [...known].map((value) => ({ kind: { case: "accountId", value } }));
    expect(
      (await world.answers(side, subjects, ["tenant.view"])).flat(),
      "another externalId is another person",
    ).toEqual([]);
    if (successor.status === 201) await side.scim.send("DELETE", `/Users/${successor.body.id}`);
  },

  signOn: (_, side, person) => signOn(side, person),

  async fillGroup(world, side, _, choice) {
    const wanted = world.people.filter((person, index) => side.entries.has(person) && (choice >> index) & 1);
    const members = wanted.map((person) => ({ value: side.entries.get(person).id }));
    await side.scim.send("PUT", `/Groups/${side.group.id}`, { displayName: "Staff", members });
    const kept = members.map(({ value }) => value);
    expect(
      (await side.scim.membersOf(side.group)).filter((id) => !kept.includes(id)),
      "removals succeed",
    ).toEqual([]);
  },

  async invite(world, side, person) {
    if ((await world.membershipsOf(person, side)).length > 0) return;
    await side.owner.tenants.inviteMembers({ tenantId: side.tenantId, emails: [person.work], role: "member" });
    letIn(side, person);
  },

  async remove(world, side, person) {
    const memberships = await world.membershipsOf(person, side);
    if (memberships.length === 0) return;
    const { tenantId, owner } = side;
    for (const { id } of memberships) await owner.tenants.removeMember({ tenantId, accountId: id });
    for (const { id: invitationId, email } of (await owner.tenants.listInvitations({ tenantId })).invitations) {
      if (person.mailboxes.includes(email)) await owner.tenants.revokeInvitation({ tenantId, invitationId });
    }
    // A directory that has never listed them may still do so.
    side.out.add(person);
  },

  async demote(world, side, person) {
    const memberships = await world.membershipsOf(person, side);
    if (memberships.length !== 1 || memberships[0].role === "guest") return;
    const { invitations } = await side.owner.tenants.listInvitations({ tenantId: side.tenantId });
    await side.owner.tenants.updateMemberRole({ tenantId: side.tenantId, accountId: memberships[0].id, role: "guest" });
    if (!invitations.some(({ email }) => person.mailboxes.includes(email))) side.demoted.add(person);
  },

  async share(world, side, person, choice) {
    const [member] = await world.membershipsOf(person, side);
    if (!member) return;
    const { type, id } = RESOURCES[choice % RESOURCES.length];
    const resource = { tenantId: side.tenantId, type, id };
    const others = async () => ({ ...(await world.rightsIn(side)), [member.id]: undefined });
    const before = await others();
    await (choice < RESOURCES.length
      ? side.owner.permissions.grantAccess({ ...resource, grants: [{ accountId: member.id, level: "viewer" }] })
      : side.owner.permissions.revokeAccess({ ...resource, grants: [{ accountId: member.id }] }));
    expect(await others(), "sharing with one person changes nobody else's answers").toEqual(before);
  },
};

/** What people do by themselves, with their own mailboxes and sessions. */
export const BY_PERSON = {
  signIn: (world, _, person, choice) => ownSession(world, person, choice),

  accept: (world, _, person) => accept(world, person),

  async reset(world, _, person) {
    const [account] = await world.accountsOf(person);
    if (person.mailboxes.includes(account?.email)) await resetPassword(world.t, account.email);
  },

  async moveAccount(world, _, person, choice) {
    const session = await ownSession(world, person, choice);
    const address = choice % 2 ? undefined : person.employer.email();
    if (session) await changeEmail(world.t, session, world.newMailbox(person, address));
  },

  async leave(world, { tenantId }, person, choice) {
    const session = await ownSession(world, person, choice);
    if (session) await attempt(session.tenants.leaveTenant({ tenantId }));
  },

  async close(world, _, person, choice) {
    const session = await ownSession(world, person, choice);
    if (session) await closeAccount(world.t, session);
  },
};

/** Someone is invited and accepts, which is how an account comes to live in both workspaces. */
export async function join(world, side, person) {
  await BY_WORKSPACE.invite(world, side, person);
  await accept(world, person);
}

/** The workspace passes to a new owner, who removes its founder. The founder keeps the directory's token. */
export async function oustFounder({ t }, side) {
  const { tenantId, founder, scim } = side;
  if (!side.founderIsOut) {
    const heir = await t.member(founder, "admin");
    await transfer(t, founder, heir);
    await heir.tenants.removeMember({ tenantId, accountId: founder.id });
    Object.assign(side, { owner: heir, founderIsOut: true });
  }
  // He lists his own account, and an address in the domain whose mail he reads.
  const alias = side.email();
  for (const userName of [founder.email, alias]) await scim.send("POST", "/Users", { userName });
  await attempt(founder.tenants.acceptInvitation({ token: (await lastMail(t, founder.email)).token ?? "none" }));
  const { members } = await side.owner.tenants.listMembers({ tenantId });
  expect(
    members.filter(({ account }) => account.email === alias),
    "the founder stays out",
  ).toEqual([]);
}
