import { randomUUID } from "node:crypto";
import { beforeAll, describe, expect, test } from "vitest";
import { AccountStatus } from "../../../gen/tenantry/v1/account_pb.js";
import { oidcUser } from "../../identity/oauth/real-issuer.js";
import { outcomeOf, times } from "../../support/failures.js";
import { byId, byToken, newEmail } from "../../support/people.js";
import { acceptAsNew, rolesIn, transfer } from "../../support/workspaces.js";
import { expectError, withDirectory } from "./client.js";
import { changeEmail, closeAccount, lastMail, signInByCode, useDirectories } from "./support.js";

const { t, company, oidcCompany } = useDirectories();
let service;
beforeAll(async () => {
  service = (await t.service("check")).permissions;
});

const may = async (subject, { tenantId }, permission = "tenant.view") =>
  (await service.checkPermission({ subject, tenantId, permission })).allowed;
const headcount = async ({ owner }) => (await owner.tenants.listMembers({})).members.length;
const storedConflict = async ({ id }) =>
  (await t.database.query("select conflict from directory_users where id = $1", [id]))[0].conflict;

async function adminsWith({ scim, owner }, users) {
  const group = await scim.addGroup(users);
  await owner.tenants.updateGroup({ groupId: group.id, roles: { roles: ["admin"] } });
  return group;
}

describe("taking access away succeeds, whatever comes with it", () => {
  let acme;
  let taken;
  beforeAll(async () => {
    acme = await withDirectory(await company());
    taken = { account: (await t.loner(acme.email())).email, entry: (await acme.scim.addUser(acme.email())).userName };
  });

  describe.each(["PUT", "PATCH"])("by %s", (method) => {
    test.each([
      ["another account's email", () => ({ emails: [{ value: taken.account }] }), "Another account has this email."],
      ["another user's email", () => ({ emails: [{ value: taken.entry }] }), "Another user has this email."],
      ["another user's name", () => ({ userName: taken.entry }), "Another user has this userName."],
      ["no valid email", () => ({ emails: [{ value: "nobody" }] }), "valid email address"],
      ["too long a name", () => ({ name: { givenName: "x".repeat(256) } }), "name.givenName"],
    ])("with %s", async (_, detail, conflict) => {
      const { scim, email, memberOf } = acme;
      const address = email();
      const user = await scim.addUser(randomUUID(), { emails: [{ value: address }] });
      const value = { ...detail(), displayName: "Gone", active: false };
      const path = `/Users/${user.id}`;
      const { status, body } = await (method === "PUT"
        ? scim.send("PUT", path, { ...user, ...value })
        : scim.patch(path, { op: "replace", value }));
      expect([status, body]).toEqual([200, { ...user, displayName: "Gone", active: false, meta: expect.anything() }]);
      expect(await may(byId((await memberOf(address)).account), acme)).toBe(false);
      expect(await storedConflict(user)).toContain(conflict);
      await scim.setActive(user, true);
      expect(await storedConflict(user)).toBe("");
    });
  });

  test("a group's list passes over the id of a closed account", async () => {
    const { scim, email } = acme;
    const [closed, dropped, kept] = await Promise.all(times(3, () => scim.addUser(email())));
    const group = await scim.addGroup([closed, dropped, kept]);
    await closeAccount(t, await signInByCode(t, closed.userName));
    const members = [closed, kept].map(({ id }) => ({ value: id }));
    expect((await scim.send("PUT", `/Groups/${group.id}`, { ...group, members })).status).toBe(200);
    expect(await scim.membersOf(group)).toEqual([kept.id]);
    const swap = [
      { op: "add", path: "members", value: [{ value: closed.id }] },
      { op: "remove", path: `members[value eq "${kept.id}"]` },
    ];
    expect([(await scim.patch(`/Groups/${group.id}`, ...swap)).status, await scim.membersOf(group)]).toEqual([204, []]);
  });

  test("a group's removals are made though its new name is refused", async () => {
    const { scim, email } = acme;
    const [group, other] = [await scim.addGroup([await scim.addUser(email())]), await scim.addGroup()];
    const refused = await scim.send("PUT", `/Groups/${group.id}`, { displayName: other.displayName, members: [] });
    expectError(refused, 409, "uniqueness");
    expect([refused.body.detail, await scim.membersOf(group)]).toEqual([expect.stringContaining("removed"), []]);
  });

  test("in an archived workspace, where nothing else does", async () => {
    const own = await withDirectory(await company());
    const user = await own.scim.addUser(own.email());
    await own.owner.tenants.archiveTenant({ tenantId: own.tenantId });
    expect((await own.scim.setActive(user, false)).status).toBe(200);
    expectError(await own.scim.setActive(user, true), 403);
    await own.owner.tenants.restoreTenant({ tenantId: own.tenantId });
    expect((await own.memberOf(user.userName)).deactivated).toBe(true);
  });
});

describe("another externalId is another person", () => {
  let acme;
  beforeAll(async () => {
    acme = await withDirectory(await oidcCompany());
  });
  const successions = {
    "deactivated, and her entry is switched on before it is changed": async (scim, jane) => {
      for (const active of [false, true]) await scim.setActive(jane, active);
      return (await scim.send("PUT", `/Users/${jane.id}`, { ...jane, externalId: randomUUID() })).body;
    },
    "deleted, and created anew": async (scim, jane) => {
      await scim.send("DELETE", `/Users/${jane.id}`);
      return await scim.addUser(jane.userName, { externalId: randomUUID() });
    },
    "deactivated, and her entry is used again": async (scim, jane) => {
      await scim.setActive(jane, false);
      return (await scim.send("PUT", `/Users/${jane.id}`, { ...jane, externalId: randomUUID(), active: true })).body;
    },
  };

  test.each(Object.keys(successions))("who does not get an account with a password that is %s", async (how) => {
    const jane = await t.loner(acme.email());
    const john = await successions[how](acme.scim, await acme.scim.addUser(jane.email, { externalId: randomUUID() }));
    await adminsWith(acme, [john]);
    expect(await may(byToken(jane), acme)).toBe(false);
    expect(await outcomeOf(acme.signIn(oidcUser(jane.email)))).toBe("SSO_NOT_ADMITTED");
    expect(await storedConflict(john)).toContain("another person");

    await t.join(acme.owner, jane);
    expect([await may(byToken(jane), acme), await may(byToken(jane), acme, "member.invite")]).toEqual([true, false]);
    await changeEmail(t, jane, newEmail());
    await acme.scim.setActive(john, true);
    const session = await acme.signIn(oidcUser(jane.email));
    expect([session.id === jane.id, await may(byToken(session), acme, "member.invite")]).toEqual([false, true]);
  });

  test.each(Object.keys(successions))("who gets a new account in place of a managed one that is %s", async (how) => {
    const entry = await acme.scim.addUser(acme.email(), { externalId: randomUUID() });
    const jane = await acme.signIn(oidcUser(entry.userName));
    await successions[how](acme.scim, entry);
    const john = await acme.signIn(oidcUser(entry.userName));
    expect([john.id === jane.id, await may(byId(jane), acme), await may(byId(john), acme)]).toEqual([
      false,
      false,
      true,
    ]);
  });

  test("whose entry outlasts the closing of the account that had the address", async () => {
    const jane = await t.loner(acme.email());
    const first = await acme.scim.addUser(jane.email, { externalId: randomUUID() });
    await adminsWith(acme, [await successions["deleted, and created anew"](acme.scim, first)]);
    await closeAccount(t, jane);
    expect(await may(byToken(await acme.signIn(oidcUser(jane.email))), acme, "member.invite")).toBe(true);
  });

  test("and an address that has become free can be given to a listed member or a newcomer", async () => {
    const { scim, email, memberOf } = acme;
    const [jane, john] = [await scim.addUser(email()), await scim.addUser(email())];
    const { id } = (await memberOf(john.userName)).account;
    await scim.send("DELETE", `/Users/${jane.id}`);
    await scim.send("PUT", `/Users/${john.id}`, { userName: jane.userName });
    expect((await memberOf(jane.userName)).account.id).toBe(id);
    await signInByCode(t, jane.userName);
    await scim.send("PUT", `/Users/${john.id}`, { userName: email() });
    expect(await storedConflict(await scim.addUser(jane.userName))).toContain("another person");
  });

  test("but an active entry may get a new one, as when a company changes directories", async () => {
    const { scim, email, memberOf } = acme;
    const user = await scim.addUser(email(), { externalId: "old" });
    const { id } = (await memberOf(user.userName)).account;
    await scim.send("PUT", `/Users/${user.id}`, { ...user, externalId: "new" });
    for (const active of [false, true]) await scim.setActive(user, active);
    expect(await memberOf(user.userName)).toMatchObject({ account: { id }, deactivated: false });
  });
});

describe("signing on brings nobody back", () => {
  const ends = {
    deactivated: ({ scim }, user) => scim.setActive(user, false),
    deleted: ({ scim }, user) => scim.send("DELETE", `/Users/${user.id}`),
    "removed by hand": ({ owner }, _, ann) => owner.tenants.removeMember({ accountId: ann.id }),
  };
  const tricks = {
    "does nothing": () => {},
    "closes her account": (ann) => closeAccount(t, ann),
    "moves her account to a private address": (ann) => changeEmail(t, ann, newEmail()),
  };
  let acme;
  beforeAll(async () => {
    acme = await withDirectory(await oidcCompany({ defaultRole: "editor" }), "editor");
  });
  async function listed() {
    const [email, userName] = [acme.email(), acme.email()];
    const user = await acme.scim.addUser(userName, { externalId: randomUUID(), emails: [{ value: email }] });
    const person = oidcUser(email);
    await acme.signIn(person);
    return { user, person, ann: await signInByCode(t, email) };
  }

  test.each(Object.keys(ends).flatMap((end) => Object.keys(tricks).map((trick) => [end, trick])))(
    "who was %s, and %s",
    async (end, trick) => {
      const { user, person, ann } = await listed();
      await ends[end](acme, user, ann);
      await tricks[trick](ann);
      const underAnyName = [
        person,
        { ...person, email: acme.email() },
        oidcUser(person.email),
        oidcUser(user.userName, { sub: user.userName }),
      ];
      for (const asserted of underAnyName) expect(await outcomeOf(acme.signIn(asserted))).toBe("SSO_NOT_ADMITTED");
    },
  );

  test("who was listed as inactive before she had an account, and made and closed one", async () => {
    const { userName } = await acme.scim.addUser(acme.email(), { active: false });
    await closeAccount(t, await t.loner(userName));
    expect(await outcomeOf(acme.signIn(oidcUser(userName)))).toBe("SSO_NOT_ADMITTED");
  });

  test("as an unlisted member after she closed her account, but the directory can list her again", async () => {
    const { user, person, ann } = await listed();
    await acme.owner.tenants.updateMemberRole({ accountId: ann.id, role: "normal" });
    await closeAccount(t, ann);
    expect(await outcomeOf(acme.signIn(person))).toBe("SSO_NOT_ADMITTED");
    await acme.scim.create("/Users", user);
    const { id } = await acme.signIn(person);
    expect((await rolesIn(acme.owner))[id]).toBe("normal");
  });

  test("nor does the directory's next sync undo a removal by hand, until it has deactivated her itself", async () => {
    const { user, person, ann } = await listed();
    await acme.owner.tenants.removeMember({ accountId: ann.id });
    await closeAccount(t, ann);
    const again = await acme.scim.create("/Users", user);
    expect(await outcomeOf(acme.signIn(person))).toBe("SSO_NOT_ADMITTED");
    for (const active of [false, true]) await acme.scim.setActive(again, active);
    expect(await outcomeOf(acme.signIn(person))).toBe("OK");
  });

  test("but an invitation undoes a removal, also of someone who was never listed", async () => {
    const person = oidcUser(acme.email());
    const { id } = await acme.signIn(person);
    await acme.owner.tenants.removeMember({ accountId: id });
    expect(await outcomeOf(acme.signIn(person))).toBe("SSO_NOT_ADMITTED");
    await t.invite(acme.owner, person.email);
    await (await acme.signIn(person)).tenants.leaveTenant({ tenantId: acme.tenantId });
    expect((await acme.signIn(person)).id).toBe(id);
  });

  test.each([
    ["normal", "leaves", "normal"],
    ["normal", "closes her account", "normal"],
    ["admin", "leaves", "editor"],
  ])("above her role: a member in the role %s who %s comes back as %s", async (role, how, expected) => {
    const person = oidcUser(acme.email());
    const session = await acme.signIn(person);
    await acme.owner.tenants.updateMemberRole({ accountId: session.id, role });
    if (how === "leaves") await session.tenants.leaveTenant({ tenantId: acme.tenantId });
    else await closeAccount(t, await signInByCode(t, person.email));
    const { id } = await acme.signIn(person);
    expect((await rolesIn(acme.owner))[id]).toBe(expected);
  });
});

describe("one person is one member", () => {
  test.each([true, false])("who moves her account to a private address (listed: %s)", async (isListed) => {
    const acme = await withDirectory(await oidcCompany());
    const ann = await t.member(acme.owner, "normal", { email: acme.email() });
    if (isListed) await acme.scim.addUser(ann.email);
    await changeEmail(t, ann, newEmail());
    expect([await outcomeOf(acme.signIn(oidcUser(ann.email))), await headcount(acme)]).toEqual(["SSO_NOT_ADMITTED", 2]);
  });

  test("so the directory reaches an account that she moved away before it listed her", async () => {
    const acme = await withDirectory(await company());
    const ann = await t.member(acme.owner, "normal", { email: acme.email() });
    await changeEmail(t, ann, newEmail());
    const user = await acme.scim.addUser(ann.email);
    expect(await headcount(acme)).toBe(2);
    await acme.scim.setActive(user, false);
    expect(await may(byToken(ann), acme)).toBe(false);
  });

  test.each(["the provider's id", "a sign-on before it", "a sign-on after it"])(
    "who was renamed at the provider before the first sync, and is known by %s",
    async (clue) => {
      const acme = await withDirectory(await oidcCompany());
      const person = oidcUser(acme.email());
      const session = await acme.signIn(person);
      const renamed = { ...person, email: acme.email() };
      if (clue === "a sign-on before it") await acme.signIn(renamed);
      const user = await acme.scim.addUser(
        renamed.email,
        clue === "the provider's id" ? { externalId: person.sub } : {},
      );
      if (clue === "a sign-on after it") await acme.signIn(renamed);
      await acme.scim.setActive(user, false);
      expect(await may(byId(session), acme)).toBe(false);
    },
  );

  test("who signs on as her user name, after she is listed or before", async () => {
    const acme = await withDirectory(await oidcCompany());
    const list = (userName) => acme.scim.addUser(userName, { emails: [{ value: acme.email() }] });
    const first = await list(acme.email());
    const sessions = [await acme.signIn(oidcUser(first.userName)), await acme.signIn(oidcUser(acme.email()))];
    const second = await list(sessions[1].email);
    expect(await headcount(acme)).toBe(3);
    for (const user of [first, second]) await acme.scim.setActive(user, false);
    for (const session of sessions) expect(await may(byId(session), acme)).toBe(false);
  });

  test.each([true, false])("who signs on under a new address before the sync (active: %s)", async (active) => {
    const acme = await withDirectory(await oidcCompany());
    const user = await acme.scim.addUser(acme.email());
    const { id } = (await acme.memberOf(user.userName)).account;
    const person = oidcUser(acme.email());
    const early = await acme.signIn(person);
    const synced = await acme.scim.send("PUT", `/Users/${user.id}`, { ...user, userName: person.email, active });
    expect([synced.status, await headcount(acme), await may(byToken(early), acme)]).toEqual([200, 2, false]);
    expect(await acme.memberOf(person.email)).toMatchObject({ account: { id }, deactivated: !active });
    await acme.scim.setActive(user, true);
    expect((await acme.signIn(person)).id).toBe(id);
  });

  test("and two whom the provider knows apart are not merged", async () => {
    const acme = await withDirectory(await oidcCompany());
    const user = await acme.scim.addUser(acme.email());
    await acme.signIn(oidcUser(user.userName));
    const bob = await acme.signIn(oidcUser(acme.email()));
    expectError(await acme.scim.send("PUT", `/Users/${user.id}`, { ...user, userName: bob.email }), 409, "uniqueness");
    expect(await may(byToken(bob), acme)).toBe(true);
  });
});

describe("a token whose maker is out", () => {
  test.each([
    ["removed", (owner, { id }) => owner.tenants.removeMember({ accountId: id })],
    ["demoted", (owner, { id }) => owner.tenants.updateMemberRole({ accountId: id, role: "normal" })],
    ["banned", (_, { id }) => t.root.admin.setAccountStatus({ accountId: id, status: AccountStatus.BANNED })],
  ])("only takes access away (%s)", async (_, oust) => {
    const acme = await withDirectory(await company());
    const { scim, email, owner: maker } = acme;
    const heir = await t.member(maker, "admin");
    const [ann, bob, cy] = await Promise.all(times(3, () => scim.addUser(email())));
    const admins = await adminsWith(acme, [ann, bob]);
    const planted = await scim.addUser(newEmail());
    await scim.patch(`/Groups/${admins.id}`, { op: "add", path: "members", value: [{ value: planted.id }] });
    await transfer(t, maker, heir);
    await scim.addUser(email());
    await oust(heir, maker);

    const path = `/Groups/${admins.id}`;
    for (const refused of [
      () => scim.send("POST", "/Users", { userName: email() }),
      () => scim.send("POST", "/Groups", { displayName: "Mine" }),
      () => scim.send("PUT", `/Users/${cy.id}`, { ...cy, userName: email() }),
      () => scim.patch(path, { op: "add", path: "members", value: [{ value: cy.id }] }),
      () => scim.send("PUT", path, { ...admins, members: [bob, cy, planted].map(({ id }) => ({ value: id })) }),
    ]) {
      expectError(await refused(), 403);
    }
    expect(await scim.membersOf(admins)).toEqual([bob.id, planted.id].sort());
    expect((await scim.patch(path, { op: "remove", path: `members[value eq "${bob.id}"]` })).status).toBe(204);
    expect((await scim.send("PUT", `/Users/${cy.id}`, { ...cy, active: false })).status).toBe(200);
    expectError(await scim.setActive(cy, true), 403);
    expect((await scim.send("DELETE", `/Users/${ann.id}`)).status).toBe(204);
    await t.invite(heir, planted.userName);
    const { account } = await acceptAsNew(t, (await lastMail(t, planted.userName)).token);
    expect(await may(byId(account), acme, "member.invite")).toBe(false);
    expect(await heir.tenants.listMembers({}).then(({ members }) => members.filter((m) => m.deactivated))).toHaveLength(
      1,
    );
  });
});

test("an invitation that a former owner's token sent goes with him", async () => {
  const { scim, owner: maker } = await withDirectory(await company());
  const heir = await t.member(maker, "admin");
  await transfer(t, maker, heir);
  const { userName } = await scim.addUser(newEmail());
  const { token } = await lastMail(t, userName);
  await heir.tenants.removeMember({ accountId: maker.id });
  expect(await outcomeOf(acceptAsNew(t, token))).toBe("INVITATION_REVOKED");
});

test("an owner whom the directory has deactivated is out once the workspace is transferred", async () => {
  const acme = await withDirectory(await company());
  const { scim, owner } = acme;
  const user = await scim.addUser(owner.email);
  expectError(await scim.setActive(user, false), 400, "mutability");
  expect(await storedConflict(user)).toContain("transferred");
  await transfer(t, owner, await t.member(owner));
  expect([await may(byToken(owner), acme), (await scim.get(`/Users/${user.id}`)).active]).toEqual([false, false]);
});

describe("entries count for nothing while the directory cannot call", () => {
  const ends = [
    ["its token is revoked", ({ owner, scimToken }) => owner.tenants.revokeScimToken({ scimTokenId: scimToken.id })],
    ["the plan has no SCIM", ({ tenantId }) => t.root.tenants.setTenantPlan({ tenantId, scimAllowed: false })],
  ];

  test.each(ends)("an awaited outsider gets no groups when %s", async (_, end) => {
    const acme = await withDirectory(await company());
    const outsider = await acme.scim.addUser(newEmail());
    await adminsWith(acme, [outsider]);
    await end(acme);
    await t.invite(acme.owner, outsider.userName);
    const { account } = await acceptAsNew(t, (await lastMail(t, outsider.userName)).token);
    expect([await may(byId(account), acme), await may(byId(account), acme, "member.invite")]).toEqual([true, false]);
  });

  test.each(ends)("a deactivated member stays out, but can be invited anew, when %s", async (_, end) => {
    const acme = await withDirectory(await oidcCompany());
    const user = await acme.scim.addUser(acme.email());
    const person = oidcUser(user.userName);
    const { id } = await acme.signIn(person);
    await acme.scim.setActive(user, false);
    await end(acme);
    expect(await outcomeOf(acme.signIn(person))).toBe("SSO_NOT_ADMITTED");
    await acme.owner.tenants.removeMember({ accountId: id });
    expect(await outcomeOf(acme.signIn(person))).toBe("SSO_NOT_ADMITTED");
    await t.invite(acme.owner, person.email);
    expect(await may(byToken(await acme.signIn(person)), acme)).toBe(true);
  });
});
