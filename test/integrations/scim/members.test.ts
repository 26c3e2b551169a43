import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ActorType } from "../../../gen/tenantry/v1/event_pb.js";
import { DecisionReason, Visibility } from "../../../gen/tenantry/v1/permission_pb.js";
import { oidcUser } from "../../identity/oauth/real-issuer.js";
import { useCompanies } from "../../identity/sso/support.js";
import { outcomeOf, times } from "../../support/failures.js";
import { byId, byToken, newEmail } from "../../support/people.js";
import { startTenantry } from "../../support/tenantry.js";
import { acceptAsNew, currentOf, stateOfLink, UNHURRIED, verifiedToken } from "../../support/workspaces.js";
import { expectError, scimClient, withDirectory } from "./client.js";

const { t, company, oidcCompany } = useCompanies(UNHURRIED);
let replica;
let service;
beforeAll(async () => {
  replica = await startTenantry({ beside: t, env: { ...t.environment, TENANTRY_LIMIT_INVITATIONS: "8/1h" } });
  service = replica.as((await t.service("check", "resources")).secret).permissions;
});
afterAll(() => replica.stop());

async function reasonFor(subject, tenantId, permission = "tenant.view", resourceId = "") {
  return DecisionReason[(await service.checkPermission({ subject, tenantId, permission, resourceId })).reason];
}

describe("deactivating", () => {
  test("ends access at the next check on another replica, and reactivating restores role, groups and grants", async () => {
    const acme = await withDirectory(await company());
    const { owner, tenantId, scim } = acme;
    const ann = await t.member(owner, "editor");
    const user = await scim.addUser(ann.email);
    const group = await scim.addGroup([user]);
    await owner.tenants.updateGroup({ groupId: group.id, roles: { roles: ["admin"] } });
    const datasets = {
      direct: { creatorId: owner.id, grants: [{ accountId: ann.id }] },
      grouped: { creatorId: owner.id, grants: [{ groupId: group.id }] },
      own: { creatorId: ann.id },
      open: { creatorId: owner.id, visibility: Visibility.ALL_TEAM_MEMBERS },
    };
    for (const [id, { grants, ...fields }] of Object.entries(datasets)) {
      await service.registerResource({ tenantId, type: "dataset", id, ...fields });
      if (grants) await service.grantAccess({ tenantId, type: "dataset", id, grants });
    }
    async function access() {
      const question = { tenantId, permission: "dataset.view" };
      const listedOn = [];
      for (const resourceId of Object.keys(datasets)) {
        if ((await service.listResourceAccounts({ ...question, resourceId })).accountIds.includes(ann.id))
          listedOn.push(resourceId);
      }
      return {
        byToken: await reasonFor(byToken(ann), tenantId, "member.invite"),
        byId: await reasonFor(byId(ann), tenantId, "dataset.view", "direct"),
        reaches: (await service.listAccessibleResources({ ...question, subject: byId(ann) })).resourceIds.length,
        listedOn: listedOn.length,
        guards: [
          await outcomeOf(ann.tenants.listMembers({ tenantId })),
          await outcomeOf(ann.tenants.switchTenant({ tenantId })),
          await outcomeOf(ann.permissions.getResource({ tenantId, type: "dataset", id: "own" })),
        ],
        current: await currentOf(ann),
        workspaces: (await ann.tenants.listTenants({})).memberships.length,
      };
    }
    const full = {
      byToken: "ALLOWED",
      byId: "ALLOWED",
      reaches: 4,
      listedOn: 4,
      guards: ["OK", "OK", "OK"],
      current: tenantId,
      workspaces: 1,
    };
    expect(await access()).toEqual(full);
    const invitation = await t.invite(ann, newEmail());
    const transferToken = await verifiedToken(t, owner);

    await scim.setActive(user, false);
    expect(await access()).toEqual({
      byToken: "NOT_A_MEMBER",
      byId: "NOT_A_MEMBER",
      reaches: 0,
      listedOn: 0,
      guards: times(3, () => "TENANT_NOT_FOUND"),
      current: undefined,
      workspaces: 0,
    });
    expect(await stateOfLink(t, invitation)).toBe("INVITATION_REVOKED");
    expect(await outcomeOf(ann.tenants.leaveTenant({ tenantId }))).toBe("TENANT_NOT_FOUND");
    expect(await outcomeOf(owner.tenants.transferOwnership({ token: transferToken, newOwnerId: ann.id }))).toBe(
      "ACCOUNT_NOT_ACTIVE",
    );
    expect(
      await outcomeOf(
        ann.tenants
          .createTenant({ name: "Elsewhere" })
          .then(({ tenant }) => ann.tenants.archiveTenant({ tenantId: tenant.id })),
      ),
    ).toBe("OK");
    const [event] = (await owner.events.listEvents({ filter: { types: ["member.deactivated"] } })).events;
    expect(event).toMatchObject({ targetId: ann.id, actor: { type: ActorType.SCIM_TOKEN, id: acme.scimToken.id } });

    await scim.setActive(user, true);
    expect(await access()).toEqual({ ...full, workspaces: 2 });
    expect((await acme.memberOf(ann.email)).role).toBe("editor");
  });

  test("ends the sign-on's sessions, and joining at sign-in does not undo it", async () => {
    const acme = await withDirectory(await oidcCompany());
    const person = oidcUser(acme.email());
    const user = await acme.scim.addUser(person.email);
    const session = await acme.signIn(person);
    await acme.scim.setActive(user, false);
    expect(await reasonFor(byToken(session), acme.tenantId)).toBe("SUBJECT_INVALID");
    const neverActive = await acme.scim.addUser(acme.email(), { active: false });
    for (const refused of [person, oidcUser(neverActive.userName)]) {
      expect(await outcomeOf(acme.signIn(refused))).toBe("SSO_NOT_ADMITTED");
      expect(await acme.last("sign_in_failed")).toMatchObject({ cause: "deactivated" });
    }
    await acme.scim.setActive(user, true);
    expect((await acme.signIn(person)).id).toBe(session.id);
  });

  test.each(["left", "was removed"])("still reaches someone who %s and joined again at sign-in", async (how) => {
    const acme = await withDirectory(await oidcCompany());
    const { owner, scim, tenantId } = acme;
    const person = oidcUser(acme.email());
    const user = await scim.addUser(person.email);
    const session = await acme.signIn(person);
    const part = (member) =>
      how === "left" ? member.tenants.leaveTenant({ tenantId }) : owner.tenants.removeMember({ accountId: member.id });
    await part(session);
    expect(await reasonFor(byId(session), tenantId)).toBe("NOT_A_MEMBER");
    if (how !== "left") await t.invite(owner, person.email);
    await acme.signIn(person);
    expect(await reasonFor(byId(session), tenantId)).toBe("ALLOWED");
    expect((await scim.setActive(user, false)).status).toBe(200);
    expect(await reasonFor(byId(session), tenantId)).toBe("NOT_A_MEMBER");

    await owner.tenants.removeMember({ accountId: session.id });
    expect(await outcomeOf(acme.signIn(person))).toBe("SSO_NOT_ADMITTED");
  });

  test("never reaches the owner", async () => {
    const { owner, scim, tenantId } = await withDirectory(await company());
    expectError(await scim.send("POST", "/Users", { userName: owner.email, active: false }), 400, "mutability");
    const user = await scim.addUser(owner.email);
    expectError(await scim.setActive(user, false), 400, "mutability");
    expectError(await scim.send("DELETE", `/Users/${user.id}`), 400, "mutability");
    expect(await scim.get(`/Users/${user.id}`)).toEqual(user);
    expect(await reasonFor(byToken(owner), tenantId, "tenant.delete")).toBe("ALLOWED");
  });
});

test("retried and parallel requests, on two replicas, leave one user and one group", async () => {
  const acme = await withDirectory(await company());
  const clients = [acme.scim, scimClient(`${replica.httpUrl}/scim/v2`, acme.secret)];
  const statuses = async (send) =>
    (await Promise.all(times(8, (index) => send(clients[index % 2])))).map(({ status }) => status).sort();
  const once = [201, ...times(7, () => 409)];
  const [inside, outside] = [acme.email(), newEmail()];
  for (const userName of [inside, outside])
    expect(await statuses((scim) => scim.send("POST", "/Users", { userName }))).toEqual(once);
  expect(await statuses((scim) => scim.send("POST", "/Groups", { displayName: "One" }))).toEqual(once);
  const { Resources: users } = await acme.scim.get("/Users");
  const [group] = (await acme.scim.get("/Groups")).Resources;
  const add = { op: "add", path: "members", value: users.map(({ id }) => ({ value: id })) };
  expect(await statuses((scim) => scim.patch(`/Groups/${group.id}`, add))).toEqual(times(8, () => 204));
  expect(await statuses((scim) => scim.setActive(users[0], false))).toEqual(times(8, () => 200));
  await t.mailSent();
  expect([users.length, (await acme.scim.membersOf(group)).length, t.mail.to(outside).length]).toEqual([2, 2, 1]);
  expect((await acme.owner.events.listEvents({ filter: { types: ["member.deactivated"] } })).events).toHaveLength(1);
});

test("the member limit holds in parallel, a deactivated member frees a seat, and needs one to return", async () => {
  const { scim, email, tenantId } = await withDirectory(await company());
  await t.root.tenants.setTenantPlan({ tenantId, memberLimit: 3 });
  const answers = await Promise.all(times(5, () => scim.send("POST", "/Users", { userName: email() })));
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 201, 403, 403, 403]);
  expectError(await scim.send("POST", "/Users", { userName: newEmail() }), 403);
  const { Resources: users, totalResults } = await scim.get("/Users");
  expect(totalResults).toBe(2);
  await scim.setActive(users[0], false);
  await scim.addUser(email());
  expectError(await scim.setActive(users[0], true), 403);
});

describe("someone outside the verified domains", () => {
  test("is listed at once, and has the role and groups only after accepting", async () => {
    const { scim, owner, tenantId, memberOf } = await withDirectory(await company(), "editor");
    const guest = await t.loner();
    const user = await scim.addUser(guest.email, { displayName: "Renamed" });
    const group = await scim.addGroup([user]);
    await owner.tenants.updateGroup({ groupId: group.id, roles: { roles: ["admin"] } });
    expect([user.active, await scim.membersOf(group)]).toEqual([true, [user.id]]);
    expect(await reasonFor(byId(guest), tenantId)).toBe("NOT_A_MEMBER");

    await guest.tenants.acceptInvitation({ token: (await t.mail.next(guest.email)).token });
    expect(await reasonFor(byId(guest), tenantId, "member.invite")).toBe("ALLOWED");
    expect(await memberOf(guest.email)).toMatchObject({ role: "editor", account: { name: guest.name } });
    expect(await scim.membersOf(group)).toEqual([user.id]);
    await scim.setActive(user, false);
    expect(await reasonFor(byId(guest), tenantId)).toBe("NOT_A_MEMBER");
  });

  test("loses the invitation when deactivated, moved or deleted, and joining another way does not get around that", async () => {
    const { scim, owner, tenantId } = await withDirectory(await company());
    const [first, second] = [newEmail(), newEmail()];
    const user = await scim.addUser(first);
    const links = [(await t.mail.next(first)).token];
    await scim.patch(`/Users/${user.id}`, { op: "replace", path: "userName", value: second });
    links.push((await t.mail.next(second)).token);
    await scim.setActive(user, false);
    const deleted = await scim.addUser(newEmail());
    links.push((await t.mail.next(deleted.userName)).token);
    await scim.send("DELETE", `/Users/${deleted.id}`);
    for (const token of links) expect(await stateOfLink(t, token)).toBe("INVITATION_REVOKED");

    const { account } = await acceptAsNew(t, await t.invite(owner, second));
    expect(await reasonFor(byId(account), tenantId)).toBe("NOT_A_MEMBER");
    await scim.setActive(user, true);
    expect(await reasonFor(byId(account), tenantId)).toBe("ALLOWED");
  });

  test("counts against the workspace's invitations, and its plan", async () => {
    const { secret, email, tenantId } = await withDirectory(await company());
    const scim = scimClient(`${replica.httpUrl}/scim/v2`, secret);
    for (let sent = 0; sent < 8; sent++) await scim.addUser(newEmail());
    const refused = await scim.send("POST", "/Users", { userName: newEmail() });
    expectError(refused, 429);
    expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);
    await t.root.tenants.setTenantPlan({ tenantId, invitationsAllowed: false });
    expectError(await scim.send("POST", "/Users", { userName: newEmail() }), 403);
    await scim.addUser(email());
    expect((await scim.get("/Users")).totalResults).toBe(9);
  });
});

test("the directory changes no account that has a password, and gives nobody the address of another account", async () => {
  const acme = await withDirectory(await company());
  const { scim, owner, email } = acme;
  const [outsider, insider, operator] = await Promise.all(
    [newEmail(), email(), email()].map((email) => t.member(owner, "normal", { email })),
  );
  await t.database.query("update accounts set system_role = 'super_admin' where id = $1", [operator.id]);
  await t.database.query("update accounts set email = $2 where id = $1", [owner.id, email("boss")]);
  const boss = { ...owner, email: email("boss") };
  for (const [person, value] of [
    [outsider, email()],
    [operator, email()],
    [boss, email()],
    [insider, newEmail()],
  ]) {
    const { id } = await scim.addUser(person.email);
    const { body } = await scim.patch(`/Users/${id}`, {
      op: "replace",
      value: { userName: value, password: "taken over 1", displayName: "New" },
    });
    expect(body.userName).toBe(value);
    const { account } = await (await t.login(person.email)).accounts.getCurrentAccount({});
    expect(account.name).toBe(person.name);
  }
  const taken = await t.loner(email());
  const { id } = await scim.addUser(email());
  expectError(
    await scim.patch(`/Users/${id}`, { op: "replace", path: "userName", value: taken.email }),
    409,
    "uniqueness",
  );
});

test("a new user name takes the sign-on's link along, where the provider knows people by it", async () => {
  const acme = await withDirectory(await oidcCompany());
  const email = acme.email();
  const user = await acme.scim.addUser("ALee", { emails: [{ value: email }] });
  const { id } = await acme.signIn(oidcUser(email, { sub: "ALee" }));
  await acme.scim.patch(`/Users/${user.id}`, { op: "replace", path: "userName", value: "APark" });
  expect((await acme.signIn(oidcUser(acme.email(), { sub: "ALee" }))).id).not.toBe(id);
  expect((await acme.signIn(oidcUser(email, { sub: "APark" }))).id).toBe(id);
});

test("a member who takes a listed address later is reached by deactivating and by deleting", async () => {
  const { scim, owner, tenantId } = await withDirectory(await company());
  for (const end of [(user) => scim.setActive(user, false), ({ id }) => scim.send("DELETE", `/Users/${id}`)]) {
    const [member, user] = [await t.member(owner), await scim.addUser(newEmail())];
    await t.root.admin.setAccountEmail({ accountId: member.id, email: user.userName });
    await end(user);
    expect(await reasonFor(byId(member), tenantId)).toBe("NOT_A_MEMBER");
  }
});

test("an account in the domain joins at once, unless it is a super admin's", async () => {
  const { scim, email, memberOf } = await withDirectory(await company());
  const [plain, operator] = await Promise.all(times(2, () => t.loner(email())));
  await t.database.query("update accounts set system_role = 'super_admin' where id = $1", [operator.id]);
  for (const person of [plain, operator]) await scim.addUser(person.email);
  expect([(await memberOf(plain.email)).account.id, await memberOf(operator.email)]).toEqual([plain.id, undefined]);
  expect((await t.mail.next(operator.email)).token).toBeTruthy();
});

test("members who were put in a group by hand stay, and one who is removed by hand stays listed", async () => {
  const { scim, owner, email, memberOf } = await withDirectory(await company());
  const byHand = await t.member(owner);
  const user = await scim.addUser(email());
  const group = await scim.addGroup([user]);
  await owner.tenants.addGroupMembers({ groupId: group.id, accountIds: [byHand.id] });
  await scim.send("PUT", `/Groups/${group.id}`, { displayName: "Emptied", members: [] });
  expect(await t.database.query("select account_id from group_members where group_id = $1", [group.id])).toEqual([
    { account_id: byHand.id },
  ]);
  await owner.tenants.removeMember({ accountId: (await memberOf(user.userName)).account.id });
  const renamed = await scim.patch(`/Users/${user.id}`, { op: "replace", path: "displayName", value: "New" });
  expect([renamed.status, await memberOf(user.userName)]).toEqual([200, undefined]);
  for (const active of [false, true]) await scim.setActive(user, active);
  expect((await memberOf(user.userName)).role).toBe("normal");
});

test("closing an account erases what the directory said of it, and dissolving a workspace all the rest", async () => {
  const acme = await withDirectory(await oidcCompany());
  const { scim, owner, tenantId } = acme;
  const [member, invited] = [await t.member(owner), await t.loner()];
  for (const person of [member, invited]) {
    await scim.addGroup([await scim.addUser(person.email)]);
    await t.mailSent();
    const { token } = await person.accounts.startAccountClosure({});
    await t.mailSent();
    await person.accounts.closeAccount({ token, code: t.mail.to(person.email).at(-1).code });
    await t.mailSent();
    expect(JSON.stringify(await t.database.dump())).not.toContain(person.email);
  }
  await scim.addUser((await acme.signIn(oidcUser(acme.email()))).email);
  await owner.tenants.archiveTenant({ tenantId });
  await owner.tenants.dissolveTenant({ tenantId });
  const { events: _, ...tables } = await t.database.dump();
  expect(JSON.stringify(tables)).not.toContain(tenantId);
});
