import { timestampFromMs } from "@bufbuild/protobuf/wkt";
import { expect, test } from "vitest";
import { contentsOf, useOffice } from "../../access/model/office.js";
import { failureOf, outcomeOf, tally, times } from "../../support/failures.js";
import { newEmail } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";
import { stateOfLink } from "../../support/workspaces.js";

const t = useTenantry();
const o = useOffice(t);
const add = (by, group, ...inside) => outcomeOf(by.tenants.addGroupMembers({ ...group, ...contentsOf(inside) }));
const remove = (by, group, ...inside) => outcomeOf(by.tenants.removeGroupMembers({ ...group, ...contentsOf(inside) }));

test("groups are listed by name, searched, renamed and deleted, with events", async () => {
  const { tenants } = o.admin;
  const made = [];
  for (const name of ["b 100%", "C", "a"]) made.push((await tenants.createGroup({ name })).group);
  const names = async (request) => (await o.reader.tenants.listGroups(request)).groups.map(({ name }) => name);
  const { nextPageToken: pageToken } = await tenants.listGroups({ pageSize: 2 });
  expect([await names({}), await names({ pageToken }), await names({ query: "%" })]).toEqual([
    ["a", "b 100%", "C"],
    ["C"],
    ["b 100%"],
  ]);

  const [first, inner] = made.map(({ id }) => ({ groupId: id }));
  for (const _ of [1, 2]) await add(o.admin, first, o.reader, o.author, inner);
  expect(await names({ accountId: o.reader.id })).toEqual(["b 100%"]);
  const page = await tenants.listGroupMembers({ ...first, pageSize: 2 });
  const last = await tenants.listGroupMembers({ ...first, pageToken: page.nextPageToken });
  const people = [o.reader.id, o.author.id].sort();
  expect([...page.groups, ...last.groups].map(({ name }) => name)).toEqual(["C"]);
  expect([...page.members, ...last.members].map(({ account }) => account.id)).toEqual(people);

  await tenants.updateGroup({ ...first, name: "B", roles: { roles: ["guest"] } });
  await remove(o.admin, first, o.reader, o.guest);
  await tenants.deleteGroup(first);
  expect((await o.events(first.groupId)).map(Object.values)).toEqual([
    ["group.created", null, { name: "b 100%", roles: [] }],
    ["group.members_added", null, { account_ids: people, group_ids: [inner.groupId] }],
    ["group.updated", { name: "b 100%", roles: [] }, { name: "B", roles: ["guest"] }],
    ["group.members_removed", { account_ids: [o.reader.id], group_ids: [] }, null],
    ["group.deleted", { name: "B", roles: ["guest"] }, null],
  ]);
  expect(await outcomeOf(tenants.deleteGroup(first))).toBe("GROUP_NOT_FOUND");
});

test("a name is taken once, whatever its letter case", async () => {
  const calls = ["Sales", "SALES", "sales", "Sales"].map((name) => o.owner.tenants.createGroup({ name }));
  expect(await tally(calls)).toEqual({ OK: 1, GROUP_EXISTS: 3 });
  expect(await outcomeOf(o.owner.tenants.updateGroup({ ...(await o.group()), name: "saleS" }))).toBe("GROUP_EXISTS");
});

test("bad roles and strangers are refused, and nothing is half added", async () => {
  const create = (by, roles) => outcomeOf(by.tenants.createGroup({ name: "refused", roles }));
  expect([
    await create(o.owner, ["owner"]),
    await create(o.owner, ["boss"]),
    await create(o.admin, ["admin"]),
    await create(o.author, []),
  ]).toEqual(["OWNER_PROTECTED", "UNKNOWN_ROLE", "ROLE_TOO_HIGH", "PERMISSION_MISSING"]);
  const group = await o.group();
  const foreign = { groupId: (await t.root.tenants.createGroup({ name: "foreign" })).group.id };
  const failure = (...inside) => failureOf(o.owner.tenants.addGroupMembers({ ...group, ...contentsOf(inside) }));
  expect(await failure(o.reader, t.root)).toMatchObject({ reason: "MEMBER_NOT_FOUND", field: "account_ids[1]" });
  expect(await failure(o.reader, foreign)).toMatchObject({ reason: "GROUP_NOT_FOUND", field: "group_ids[0]" });
  expect(await failure(o.reader, group)).toMatchObject({ reason: "CYCLE_FOUND", field: "group_ids[0]" });
  expect((await o.owner.tenants.listGroupMembers(group)).members).toEqual([]);
});

test("only the owner adds themselves, also by way of a group", async () => {
  const group = await o.group();
  const own = await o.group([await o.group([o.admin])]);
  expect([await add(o.admin, group, o.admin), await add(o.admin, group, own)]).toEqual([
    "SELF_OPERATION",
    "SELF_OPERATION",
  ]);
  expect(await add(o.owner, group, o.owner)).toBe("OK");
});

test("filling or renaming a group needs all that it and the groups above it are granted", async () => {
  // An admin views every document, and edits only those that are shared with them.
  const [doc, inner, emptied] = [await o.make("doc"), await o.group(), await o.group()];
  const board = await o.group([inner]);
  await o.grant(doc, board, "editor");
  const rename = (group) => outcomeOf(o.admin.tenants.updateGroup({ ...group, name: newEmail() }));
  expect([await add(o.admin, board, emptied), await add(o.admin, inner, o.reader), await rename(inner)]).toEqual(
    times(3, () => "GRANT_TOO_HIGH"),
  );
  expect(await rename(await o.group([], ["admin"]))).toBe("ROLE_TOO_HIGH");

  await o.grant(doc, o.admin, "editor", { expiresAt: timestampFromMs(Date.now() + 3_600_000) });
  expect(await add(o.admin, board, emptied)).toBe("GRANT_TOO_HIGH");
  await o.grant(doc, o.admin, "editor");
  expect([await add(o.admin, board, emptied), await rename(inner)]).toEqual(["OK", "OK"]);

  await o.grant(await o.make("doc"), board, "editor");
  expect([await add(o.admin, board, o.reader), await add(o.owner, inner, o.admin)]).toEqual(["GRANT_TOO_HIGH", "OK"]);
  expect(await add(o.admin, board, o.reader)).toBe("OK");
});

test("a role is given or taken through a group only by someone who outranks it and each person", async () => {
  const promoted = await t.member(o.owner, "member");
  const inner = await o.group([promoted]);
  const admins = await o.group([inner], ["admin"]);
  const guests = await o.group([], ["guest"]);
  const { tenants } = o.admin;
  const refused = [
    add(o.admin, inner, o.reader),
    add(o.admin, guests, promoted),
    remove(o.admin, admins, inner),
    outcomeOf(tenants.deleteGroup(inner)),
    outcomeOf(tenants.updateGroup({ ...admins, roles: { roles: [] } })),
    outcomeOf(tenants.updateGroup({ ...inner, roles: { roles: ["guest"] } })),
    outcomeOf(tenants.updateMemberRole({ accountId: promoted.id, role: "guest" })),
    outcomeOf(tenants.removeMember({ accountId: promoted.id })),
  ];
  expect(await Promise.all(refused)).toEqual(refused.map(() => "ROLE_TOO_HIGH"));
  expect([await add(o.admin, guests, o.reader), await add(o.admin, await o.group(), promoted)]).toEqual(["OK", "OK"]);

  await o.owner.tenants.updateTenant({ ownerOnlyMemberChanges: true });
  expect([await remove(o.admin, guests, o.reader), await remove(o.owner, guests, o.reader)]).toEqual([
    "PERMISSION_MISSING",
    "OK",
  ]);
  await o.owner.tenants.updateTenant({ ownerOnlyMemberChanges: false });

  // The group's role works in Tenantry's own RPCs, and what was done with it ends with it.
  const token = await t.invite(promoted, newEmail(), "member");
  expect(await stateOfLink(t, token)).toBe("OK");
  await remove(o.owner, admins, inner);
  expect(await stateOfLink(t, token)).toBe("INVITATION_REVOKED");
});

test("a custom role that a group holds cannot be deleted", async () => {
  await o.owner.permissions.createRole({ key: "held", name: "Held", permissions: ["report.export"] });
  const group = await o.group([o.reader], ["held"]);
  expect((await o.reader.permissions.checkPermission({ permission: "report.export" })).allowed).toBe(true);
  expect(await outcomeOf(o.owner.permissions.deleteRole({ key: "held" }))).toBe("ROLE_IN_USE");
  await o.owner.tenants.deleteGroup(group);
  expect(await outcomeOf(o.owner.permissions.deleteRole({ key: "held" }))).toBe("OK");
});

test("groups nest 8 deep, a group lies in at most 100, and a member is in at most 1,000", async () => {
  const chain = [await o.group()];
  for (const _ of times(7, Number)) chain.push(await o.group([chain.at(-1)]));
  expect([await add(o.owner, await o.group(), chain[7]), await add(o.owner, chain[0], await o.group())]).toEqual([
    "LIMIT_REACHED",
    "LIMIT_REACHED",
  ]);

  const inner = await o.group();
  await t.database.query(
    `with made as (insert into groups (id, tenant_id, name, roles)
      select gen_random_uuid(), $1, 'bulk ' || n, '{}' from generate_series(1, 999) n returning id
    ), nested as (insert into group_children (tenant_id, group_id, child_id) select $1, id, $2 from made limit 99)
    insert into group_members (tenant_id, group_id, account_id) select $1, id, $3 from made`,
    [o.tenantId, inner.groupId, o.guest.id],
  );
  const groups = await Promise.all(times(3, () => o.group()));
  for (const one of [inner, o.guest]) {
    expect((await Promise.all(groups.map((group) => add(o.owner, group, one)))).sort()).toEqual([
      "LIMIT_REACHED",
      "LIMIT_REACHED",
      "OK",
    ]);
  }
});
