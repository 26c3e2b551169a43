import { randomUUID } from "node:crypto";
import { beforeAll, describe, expect, test } from "vitest";
import { useCompanies } from "../../identity/sso/support.js";
import { outcomeOf, tally, times } from "../../support/failures.js";
import { ENTERPRISE, expectError, GROUP, scimClient, USER, withDirectory } from "./client.js";

const { t, company } = useCompanies();
let acme;
let scim;
beforeAll(async () => {
  acme = await withDirectory(await company());
  scim = acme.scim;
});
const idsOf = (...resources) => resources.map(({ id }) => id).sort();

describe("as Entra ID sends it", () => {
  test("a user's life", async () => {
    expect(await scim.find("/Users", `userName eq "${randomUUID()}"`)).toEqual({
      schemas: ["urn:ietf:params:scim:api:messages:2.0:ListResponse"],
      totalResults: 0,
      startIndex: 1,
      itemsPerPage: 0,
      Resources: [],
    });
    const [email, newEmail] = [acme.email(), acme.email()];
    const sent = {
      externalId: "a0f3",
      userName: "Ann_Lee@acme.onmicrosoft.example",
      active: true,
      emails: [{ primary: true, type: "work", value: email }],
      name: { formatted: "Ann Lee", familyName: "Lee", givenName: "Ann" },
    };
    const extras = {
      schemas: [USER, ENTERPRISE],
      meta: { resourceType: "User" },
      roles: [],
      [ENTERPRISE]: { department: "Sales" },
    };
    const { status, headers, body: user } = await scim.send("POST", "/Users", { ...sent, ...extras });
    const path = `/Users/${user.id}`;
    expect([status, headers.get("location")]).toEqual([201, acme.baseUrl + path]);
    expect(user).toMatchObject({
      ...sent,
      schemas: [USER],
      meta: { resourceType: "User", location: acme.baseUrl + path },
    });
    const { account, role } = await acme.memberOf(email);
    expect([account.name, role]).toEqual(["Ann Lee", "normal"]);
    for (const filter of [
      'userName eq "ann_lee@ACME.onmicrosoft.example"',
      'externalId eq "a0f3" and active eq true',
      `emails[type eq "work"].value eq "${email}"`,
      `${USER}:userName eq "${sent.userName}"`,
    ]) {
      expect((await scim.find("/Users", filter)).Resources, filter).toEqual([user]);
    }
    expect((await scim.find("/Users", `externalId eq "A0F3" and userName eq "${sent.userName}"`)).totalResults).toBe(0);

    const { body: changed } = await scim.patch(
      path,
      { op: "Replace", path: 'emails[type eq "work"].value', value: newEmail },
      { op: "Replace", path: "name.familyName", value: "Park" },
      { op: "Add", path: "displayName", value: "Ann Park" },
      { op: "Add", path: `${ENTERPRISE}:manager`, value: [{ value: randomUUID() }] },
      { op: "Add", path: 'phoneNumbers[type eq "mobile"].value', value: "555" },
    );
    expect(changed).toMatchObject({ displayName: "Ann Park", name: { givenName: "Ann", familyName: "Park" } });
    expect(changed.emails).toEqual([{ primary: true, type: "work", value: newEmail }]);
    expect((await acme.memberOf(newEmail)).account).toMatchObject({ id: account.id, name: "Ann Park" });

    const value = { "name.givenName": "Anne", userName: "anne", [`${ENTERPRISE}:employeeNumber`]: "7" };
    await scim.patch(path, { op: "replace", value }, { op: "Remove", path: "displayName" });
    const { displayName, name, userName } = await scim.get(path);
    expect([displayName, name.givenName, name.familyName, userName]).toEqual([undefined, "Anne", "Park", "anne"]);

    for (const [text, active] of [
      ["False", false],
      ["True", true],
    ]) {
      expect((await scim.patch(path, { op: "Replace", path: "active", value: text })).body.active).toBe(active);
      expect((await acme.memberOf(newEmail)).deactivated).toBe(!active);
    }
    expect((await scim.send("DELETE", path)).status).toBe(204);
    expectError(await scim.send("GET", path), 404);
    expect(await acme.memberOf(newEmail)).toBeUndefined();
    expect(await t.database.query("select status from accounts where id = $1", [account.id])).toEqual([
      { status: "active" },
    ]);
  });

  test.each([
    ["with no emails", false],
    ["with emails", true],
  ])("a deleted user %s keeps their address, and is restored or created anew", async (_, withEmails) => {
    const userName = acme.email();
    const sent = { externalId: randomUUID(), ...(withEmails && { emails: [{ value: userName }] }) };
    const user = await scim.addUser(userName, sent);
    const { id } = (await acme.memberOf(userName)).account;
    const send = (value, active) =>
      scim.patch(
        `/Users/${user.id}`,
        { op: "Replace", path: "userName", value },
        { op: "Replace", path: "active", value: active },
      );
    const remove = () => send(randomUUID().replaceAll("-", "") + userName, "False");
    await remove();
    expect(await acme.memberOf(userName)).toMatchObject({ account: { id }, deactivated: true });
    await send(userName, "True");
    expect(await acme.memberOf(userName)).toMatchObject({ account: { id }, deactivated: false });
    await remove();
    await scim.addUser(userName, sent);
    expect((await scim.send("DELETE", `/Users/${user.id}`)).status).toBe(204);
    expect(await acme.memberOf(userName)).toMatchObject({ account: { id }, deactivated: false });
  });

  test("it asks whether a user has a manager", async () => {
    const { id } = await scim.addUser(acme.email());
    for (const attribute of ["manager", `${ENTERPRISE}:manager`, `${ENTERPRISE}:manager.value`]) {
      const found = await scim.find("/Users", `id eq "${id}" and ${attribute} eq "${randomUUID()}"`);
      expect(found).toMatchObject({ totalResults: 0, Resources: [] });
    }
  });

  test.each([
    (value) => [{ op: "add", path: "emails", value: [{ value, primary: true }] }],
    (value) => [{ op: "add", path: 'emails[type eq "home"]', value: { value, primary: "True" } }],
    (value) => [
      { op: "add", path: 'emails[type eq "home"].value', value },
      { op: "add", path: 'emails[type eq "home"].primary', value: true },
    ],
    (value) => [{ op: "add", path: 'emails[primary eq true and type eq "home"].value', value }],
  ])("a second primary email is the one that counts (%#)", async (operations) => {
    const [first, second] = [acme.email(), acme.email()];
    const { id } = await scim.addUser(randomUUID(), { emails: [{ value: first, type: "work", primary: true }] });
    const { body } = await scim.patch(`/Users/${id}`, ...operations(second));
    expect(body.emails.filter(({ primary }) => primary)).toMatchObject([{ value: second }]);
    expect([await acme.memberOf(first), (await acme.memberOf(second)).role]).toEqual([undefined, "normal"]);
  });

  test("a work email is added to a user who had none", async () => {
    const { id, userName } = await scim.addUser(acme.email());
    const { body } = await scim.patch(`/Users/${id}`, {
      op: "Add",
      path: 'emails[type eq "work"].value',
      value: userName,
    });
    expect(body.emails).toEqual([{ type: "work", value: userName }]);
    expect(
      (await scim.patch(`/Users/${id}`, { op: "Remove", path: 'emails[type eq "work"]' })).body.emails,
    ).toBeUndefined();
  });

  test("a group's life", async () => {
    const [ann, bob, cy] = await Promise.all(times(3, () => scim.addUser(acme.email())));
    const group = await scim.create("/Groups", {
      schemas: [GROUP],
      externalId: "8aa1",
      displayName: "Sales",
      meta: { resourceType: "Group" },
    });
    const path = `/Groups/${group.id}`;
    expect(group).toMatchObject({ externalId: "8aa1", displayName: "Sales", members: [] });
    const value = [ann, bob, cy].map(({ id }) => ({ $ref: null, value: id }));
    for (const _retry of [1, 2])
      expect((await scim.patch(path, { op: "Add", path: "members", value })).status).toBe(204);
    expect(await scim.membersOf(group)).toEqual(idsOf(ann, bob, cy));

    const { members: _, ...bare } = group;
    expect(await scim.get(`${path}?excludedAttributes=members`)).toEqual(bare);
    for (const filter of [
      'displayName eq "sales"',
      'externalId eq "8aa1"',
      `id eq "${group.id}" and members[value eq "${ann.id}"]`,
    ]) {
      expect((await scim.find("/Groups", filter, { excludedAttributes: "members" })).Resources, filter).toEqual([bare]);
    }
    await scim.patch(path, { op: "Remove", path: "members", value: [value[0]] });
    expect(await scim.membersOf(group)).toEqual(idsOf(bob, cy));
    expect((await scim.find("/Groups", `id eq "${group.id}" and members eq "${ann.id}"`)).totalResults).toBe(0);
    await scim.patch(
      path,
      { op: "remove", path: `members[value eq "${bob.id}"]` },
      { op: "Remove", path: "members", value: [] },
    );
    expect(await scim.membersOf(group)).toEqual([cy.id]);

    await scim.patch(path, { op: "Replace", path: "displayName", value: "Sales EU" });
    expect((await acme.owner.tenants.listGroups({})).groups).toMatchObject([{ id: group.id, name: "Sales EU" }]);
    expect((await scim.send("DELETE", path)).status).toBe(204);
    expectError(await scim.send("DELETE", path), 404);
  });
});

describe("as Okta sends it", () => {
  test("a user's life", async () => {
    const userName = acme.email();
    expect((await scim.find("/Users", `userName eq "${userName}"`, { startIndex: 1, count: 100 })).totalResults).toBe(
      0,
    );
    const sent = {
      schemas: [USER],
      userName,
      name: { givenName: "Bob", familyName: "Ray" },
      emails: [{ primary: true, value: userName, type: "work" }],
      displayName: "Bob Ray",
      locale: "en-US",
      externalId: "00u1",
      groups: [],
      password: "1mz050nq placeholder",
      active: true,
    };
    const user = await scim.create("/Users", sent);
    const path = `/Users/${user.id}`;
    expect(await outcomeOf(t.login(userName, sent.password))).toBe("WRONG_PASSWORD");
    expect(JSON.stringify([user, await t.database.dump()])).not.toContain(sent.password);
    expectError(await scim.send("POST", "/Users", sent), 409, "uniqueness");
    expectError(await scim.send("POST", "/Users", { ...sent, userName: "another" }), 409, "uniqueness");

    const isDeactivated = async () => (await acme.memberOf(userName)).deactivated;
    expect((await scim.patch(path, { op: "replace", value: { active: false } })).body.active).toBe(false);
    expect(await isDeactivated()).toBe(true);
    expect((await scim.find("/Users", `userName eq "${userName}"`)).Resources).toMatchObject([
      { id: user.id, active: false },
    ]);
    await scim.send("PUT", path, { ...user, active: undefined });
    expect(await isDeactivated()).toBe(true);
    expect((await scim.send("PUT", path, { ...user, displayName: "Rob Ray" })).body).toMatchObject({
      active: true,
      displayName: "Rob Ray",
    });
    expect(await isDeactivated()).toBe(false);
    await scim.send("PUT", path, { ...user, active: false });
    expect(await isDeactivated()).toBe(true);
  });

  test("the checks that it asks every integration to pass", async () => {
    const own = await withDirectory(await company());
    const { id } = await own.scim.addUser(own.email(), { name: { givenName: "First", familyName: "User" } });
    const list = await own.scim.send("GET", "/Users?count=1&startIndex=1");
    const listed = { schemas: ["urn:ietf:params:scim:api:messages:2.0:ListResponse"], startIndex: 1 };
    const [first] = list.body.Resources;
    expect([list.status, list.body]).toMatchObject([200, { ...listed, itemsPerPage: 1, totalResults: 1 }]);
    expect(first).toMatchObject({ id, active: true, name: { givenName: "First", familyName: "User" } });
    expect(await own.scim.get(`/Users/${id}`)).toEqual(first);
    const userName = own.email();
    expect(await own.scim.find("/Users", `userName eq "${userName}"`)).toMatchObject({ ...listed, totalResults: 0 });
    expectError(await own.scim.send("GET", "/Users/010101001010101011001010101011"), 404);

    const name = { givenName: "New", familyName: "User" };
    const emails = [{ primary: true, value: userName, type: "work" }];
    const sent = { schemas: [USER], userName, name, emails, displayName: "New User", active: true };
    const created = await own.scim.create("/Users", sent);
    expect([created, await own.scim.get(`/Users/${created.id}`)]).toMatchObject([sent, sent]);
    expectError(await own.scim.send("POST", "/Users", sent), 409, "uniqueness");
    const upper = await own.scim.find("/Users", `userName eq "${userName.toUpperCase()}"`);
    expect(upper.Resources).toEqual([created]);
    expect(await own.scim.get("/Groups")).toMatchObject({ ...listed, totalResults: 0, Resources: [] });
  });

  test("a group's life", async () => {
    const [ann, bob, cy] = await Promise.all(times(3, () => scim.addUser(acme.email())));
    const listed = (...users) => users.map(({ id, userName }) => ({ value: id, display: userName }));
    const group = await scim.create("/Groups", { schemas: [GROUP], displayName: "Support", members: [] });
    const path = `/Groups/${group.id}`;
    expectError(await scim.send("POST", "/Groups", { displayName: "support" }), 409, "uniqueness");
    await scim.patch(path, { op: "replace", value: { id: group.id, displayName: "Care" } });
    await scim.patch(
      path,
      { op: "remove", path: `members[value eq "${cy.id}"]` },
      { op: "add", path: "members", value: listed(ann) },
    );
    expect(await scim.get(path)).toMatchObject({ id: group.id, displayName: "Care", members: listed(ann) });
    await scim.patch(path, { op: "replace", path: "members", value: listed(bob, cy) });
    expect(await scim.membersOf(group)).toEqual(idsOf(bob, cy));
    const { body } = await scim.send("PUT", path, {
      schemas: [GROUP],
      id: group.id,
      displayName: "Help",
      members: listed(cy),
    });
    expect(body).toMatchObject({ displayName: "Help", members: listed(cy) });
    await scim.patch(path, { op: "remove", path: "members" });
    expect(await scim.membersOf(group)).toEqual([]);
  });

  test("pages count from 1, in the order of creation", async () => {
    const own = await withDirectory(await company());
    const ids = [];
    for (let made = 0; made < 5; made++) ids.push((await own.scim.addUser(own.email())).id);
    async function page(query) {
      const { totalResults, startIndex, itemsPerPage, Resources } = await own.scim.get(`/Users?${query}`);
      expect([totalResults, itemsPerPage]).toEqual([5, Resources.length]);
      return [startIndex, Resources.map(({ id }) => id)];
    }
    expect(await page("startIndex=1&count=2")).toEqual([1, ids.slice(0, 2)]);
    expect(await page("startIndex=5&count=2")).toEqual([5, ids.slice(4)]);
    expect(await page("startIndex=0&count=99999")).toEqual([1, ids]);
    expect(await page("count=0")).toEqual([1, []]);
    expect(await page("startIndex=6")).toEqual([6, []]);
  });
});

test("a PATCH with one operation for each member, as authentik sends, is one change", async () => {
  const [ann, bob, cy] = await Promise.all(times(3, () => scim.addUser(acme.email())));
  const group = await scim.addGroup([cy]);
  const one = (op, { id }) => ({ op, path: "members", value: [{ value: id }] });
  const operations = [...times(1001, () => one("add", ann)), one("add", bob), one("remove", ann), one("remove", cy)];
  expect((await scim.patch(`/Groups/${group.id}`, ...operations, one("add", ann))).status).toBe(204);
  expect(await scim.membersOf(group)).toEqual(idsOf(ann, bob));
  const filter = { types: ["group.members_added"], targetId: group.id };
  expect((await acme.owner.events.listEvents({ filter })).events).toHaveLength(2);
  expectError(await scim.patch(`/Groups/${group.id}`, ...times(20_001, () => one("add", ann))), 413);
});

test("a token is taken with no Bearer before it, as Okta sends one that was pasted so", async () => {
  const statusWith = async (authorization) =>
    (await fetch(`${acme.baseUrl}/Users`, { headers: { authorization } })).status;
  expect([await statusWith(acme.secret), await statusWith(`Basic ${acme.secret}`)]).toEqual([200, 401]);
});

test("names ignore case, in bodies, paths, filters and the query", async () => {
  const email = acme.email();
  const { id } = await scim.create("/users", {
    USERNAME: 'CORP\\é"x',
    Emails: [{ VALUE: email }],
    NAME: { GivenName: "Cy" },
  });
  const operations = [
    { OP: "REPLACE", Path: "NAME.GIVENNAME", VALUE: "Cyd" },
    { op: "add", value: { ACTIVE: "false" } },
  ];
  await scim.send("PATCH", `/Users/${id}`, { operations });
  const filter = encodeURIComponent('USERNAME EQ "corp\\\\\\u00c9\\"x" AND Active Eq False');
  expect((await scim.get(`/Users?FILTER=${filter}&Attributes=NAME,active`)).Resources).toEqual([
    { schemas: [USER], id, name: { givenName: "Cyd" }, active: false },
  ]);
});

test("the three discovery endpoints say what is served", async () => {
  expect(await scim.get("/ServiceProviderConfig")).toMatchObject({
    patch: { supported: true },
    bulk: { supported: false },
  });
  expect((await scim.get("/ResourceTypes")).Resources).toMatchObject([
    { id: "User", endpoint: "/Users", schema: USER },
    { id: "Group", endpoint: "/Groups", schema: GROUP },
  ]);
  const { Resources: schemas } = await scim.get("/Schemas");
  expect(schemas.map(({ id }) => id)).toEqual([USER, GROUP]);
  expect(await scim.get(`/Schemas/${encodeURIComponent(USER)}`)).toEqual(schemas[0]);
  expectError(await scim.send("POST", "/Schemas", {}), 405);
  expectError(await scim.send("POST", "/Bulk", {}), 501);
});

test("bad requests get SCIM's errors, and a PATCH that fails changes nothing", async () => {
  const user = await scim.addUser(acme.email());
  const path = `/Users/${user.id}`;
  for (const body of ["{", "[]", "", "[".repeat(100_000)])
    expectError(await scim.send("POST", "/Users", body), 400, "invalidSyntax");
  for (const body of [
    {},
    { userName: "no email" },
    { userName: 7 },
    { userName: `${acme.email()}\0` },
    { userName: acme.email(), active: "maybe" },
    { userName: acme.email(), emails: ["text"] },
    { userName: acme.email(), displayName: "x".repeat(256) },
    { userName: "many", emails: times(11, () => ({ value: acme.email() })) },
  ]) {
    expectError(await scim.send("POST", "/Users", body), 400, "invalidValue");
  }
  for (const filter of [
    'userName co "a"',
    "userName eq",
    'title eq "a"',
    'userName eq "a" or id eq "b"',
    'userName eq "\\u0000"',
    '"',
  ]) {
    expectError(await scim.send("GET", `/Users?${new URLSearchParams({ filter })}`), 400, "invalidFilter");
  }
  expect((await scim.find("/Users", `userName eq "' or true --"`)).totalResults).toBe(0);
  expectError(await scim.send("GET", "/Users?count=many"), 400, "invalidValue");
  const off = { op: "replace", path: "active", value: false };
  expectError(await scim.patch(path, off, { op: "move" }), 400, "invalidSyntax");
  expectError(await scim.patch(path, off, { op: "remove" }), 400, "noTarget");
  expectError(await scim.patch(path, off, { op: "add", path: "emails[", value: "" }), 400, "invalidPath");
  expectError(await scim.patch(path, off, { op: "remove", path: "userName" }), 400, "invalidValue");
  expectError(await scim.patch(path, ...times(1001, () => off)), 413);
  expectError(await scim.send("PUT", path, " ".repeat(4 * 1024 * 1024 + 1)), 413);
  expect(await scim.get(path)).toEqual(user);

  const group = await scim.addGroup();
  const add = (value) => ({ op: "add", path: "members", value: [{ value }] });
  expectError(await scim.patch(`/Groups/${group.id}`, add(user.id), add("nobody")), 400, "invalidValue");
  expect(await scim.membersOf(group)).toEqual([]);
  for (const missing of ["/Users/nobody", `/Groups/${randomUUID()}`, "/Things", `${path}/more`]) {
    expectError(await scim.send("GET", missing), 404);
  }
});

describe("a token", () => {
  test("reaches its own workspace only", async () => {
    const user = await scim.addUser(acme.email());
    const group = await scim.addGroup([user]);
    const rival = (await withDirectory(await company())).scim;
    for (const path of [`/Users/${user.id}`, `/Groups/${group.id}`]) {
      for (const method of ["GET", "DELETE"]) expectError(await rival.send(method, path), 404);
      expectError(await rival.patch(path, { op: "add", path: "displayName", value: "Mine" }), 404);
    }
    expect((await rival.find("/Users", `id eq "${user.id}"`)).totalResults).toBe(0);
    expect((await rival.find("/Groups", `members eq "${user.id}"`)).totalResults).toBe(0);
    expectError(
      await rival.send("POST", "/Groups", { displayName: "Mine", members: [{ value: user.id }] }),
      400,
      "invalidValue",
    );
    expect((await rival.get("/Groups")).totalResults).toBe(0);
    expect(await outcomeOf(t.as(acme.secret).tenants.listMembers({}))).toBe("CREDENTIAL_INVALID");
  });

  test("is the owner's to make, and stops with the plan, an archive, or its revocation", async () => {
    const { owner, admin } = await t.team();
    const { tenantId } = owner;
    const create = (defaultRole, by = owner) => by.tenants.createScimToken({ defaultRole });
    expect(await outcomeOf(create("normal", admin))).toBe("OWNER_REQUIRED");
    expect(await outcomeOf(create("owner"))).toBe("OWNER_PROTECTED");
    await owner.permissions.createRole({ key: "synced", name: "Synced", permissions: ["tenant.view"] });
    const own = await withDirectory({ owner }, "synced");
    expect(await outcomeOf(owner.permissions.deleteRole({ key: "synced" }))).toBe("ROLE_IN_USE");
    expect(await tally(times(6, () => create("normal")))).toEqual({ OK: 4, LIMIT_REACHED: 2 });
    const ask = () => own.scim.send("GET", "/Users");
    expect((await ask()).status).toBe(200);
    const [listed] = (await admin.tenants.listScimTokens({})).scimTokens;
    expect(listed).toMatchObject({
      id: own.scimToken.id,
      secretHint: own.secret.slice(-4),
      lastUsedAt: expect.anything(),
    });

    await t.root.tenants.setTenantPlan({ tenantId, scimAllowed: false });
    expectError(await ask(), 403);
    expect(await outcomeOf(create("normal"))).toBe("FORBIDDEN_BY_POLICY");
    await t.root.tenants.setTenantPlan({ tenantId, scimAllowed: true });
    await owner.tenants.archiveTenant({ tenantId });
    expectError(await ask(), 403);
    await owner.tenants.restoreTenant({ tenantId });
    expect(await outcomeOf(admin.tenants.revokeScimToken({ scimTokenId: listed.id }))).toBe("OWNER_REQUIRED");
    await owner.tenants.revokeScimToken({ scimTokenId: listed.id });
    for (const secret of [own.secret, "", owner.accessToken]) {
      const refused = await scimClient(own.baseUrl, secret).send("GET", "/Users");
      expectError(refused, 401);
      expect(refused.headers.get("www-authenticate")).toBe("Bearer");
    }
  });
});
