import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { DecisionReason } from "../../gen/tenantry/v1/permission_pb.js";
import { outcomeOf, tally, times } from "../support/failures.js";
import { newEmail } from "../support/people.js";
import { useTenantry } from "../support/tenantry.js";
import { allPages, ban } from "./support.js";

const t = useTenantry();
const add = ({ tenantId }, { id }, role = "normal") => t.root.admin.addTenantMember({ tenantId, accountId: id, role });
const reRole = ({ tenantId }, { id }, role) => t.root.admin.setTenantMemberRole({ tenantId, accountId: id, role });
const remove = ({ tenantId }, { id }) => t.root.admin.removeTenantMember({ tenantId, accountId: id });
const pending = async (name = "Ana") => (await t.root.admin.createAccount({ email: newEmail(), name })).account;

async function rolesIn({ tenantId }) {
  const members = await allPages(t.root.admin.listTenantMembers, "members", { tenantId });
  return Object.fromEntries(members.map(({ account, role }) => [account.id, role]));
}

test("a member is added, given another role and removed", async () => {
  const [owner, ana] = await Promise.all([t.owner(), t.loner()]);
  const { tenantId } = owner;
  const explain = () => t.root.admin.explainPermission({ accountId: ana.id, tenantId, permission: "app.edit" });

  expect((await add(owner, ana, "Editor")).member).toMatchObject({ role: "editor", account: { id: ana.id } });
  expect((await explain()).allowed).toBe(true);
  const { memberships } = await t.root.admin.listAccountTenants({ accountId: ana.id });
  expect(memberships).toMatchObject([{ tenant: { id: tenantId }, role: "editor" }]);

  expect((await reRole(owner, ana, "normal")).member.role).toBe("normal");
  const denied = await explain();
  expect(denied).toMatchObject({ allowed: false, reason: DecisionReason.PERMISSION_MISSING });
  expect(denied.steps.map(({ passed }) => passed)).toEqual([true, true, true, true, false]);

  await remove(owner, ana);
  expect((await explain()).reason).toBe(DecisionReason.NOT_A_MEMBER);
  const { events } = await t.root.admin.searchEvents({ tenantId, filter: { actorId: t.root.id } });
  expect(events.map(({ type }) => type)).toEqual(["member.removed", "member.role_changed", "member.added"]);
});

test("each refusal has its reason, and leaves the members as they were", async () => {
  const [owner, outsider, banned] = await Promise.all([t.owner(), t.loner(), pending()]);
  const [editor, neverSignedIn] = await Promise.all([t.member(owner, "editor"), pending()]);
  await Promise.all([ban(t.root, banned), add(owner, neverSignedIn)]);
  const before = await rolesIn(owner);
  const nowhere = { tenantId: randomUUID() };
  for (const [act, reason] of [
    [() => add(owner, outsider, "owner"), "OWNER_PROTECTED"],
    [() => reRole(owner, owner, "admin"), "OWNER_PROTECTED"],
    [() => remove(owner, owner), "OWNER_PROTECTED"],
    [() => reRole(owner, owner, "owner"), "ROLE_ALREADY_ASSIGNED"],
    [() => reRole(owner, editor, "editor"), "ROLE_ALREADY_ASSIGNED"],
    [() => reRole(owner, neverSignedIn, "owner"), "ACCOUNT_NOT_ACTIVE"],
    [() => add(owner, banned), "ACCOUNT_NOT_ACTIVE"],
    [() => add(owner, editor), "ALREADY_MEMBER"],
    [() => add(owner, { id: randomUUID() }), "ACCOUNT_NOT_FOUND"],
    [() => add(owner, outsider, "wizard"), "UNKNOWN_ROLE"],
    [() => reRole(owner, editor, "wizard"), "UNKNOWN_ROLE"],
    [() => reRole(owner, outsider, "owner"), "MEMBER_NOT_FOUND"],
    [() => remove(owner, outsider), "MEMBER_NOT_FOUND"],
    [() => add(nowhere, outsider), "TENANT_NOT_FOUND"],
    [() => reRole(nowhere, editor, "admin"), "TENANT_NOT_FOUND"],
    [() => remove(nowhere, editor), "TENANT_NOT_FOUND"],
    [() => rolesIn(nowhere), "TENANT_NOT_FOUND"],
    [() => t.root.admin.listAddableAccounts(nowhere), "TENANT_NOT_FOUND"],
  ]) {
    expect(await outcomeOf(act()), String(act)).toBe(reason);
  }
  expect(await rolesIn(owner)).toEqual(before);
});

test("making someone owner is a transfer, also from a banned owner", async () => {
  const owner = await t.owner();
  const editor = await t.member(owner, "editor");
  await ban(t.root, owner);
  expect((await reRole(owner, editor, "owner")).member.role).toBe("owner");
  expect(await rolesIn(owner)).toEqual({ [owner.id]: "admin", [editor.id]: "owner" });
});

test("parallel transfers and removals leave exactly one owner", async () => {
  const team = await t.team();
  const calls = Object.values(team).flatMap((one) => [reRole(team.owner, one, "owner"), remove(team.owner, one)]);
  const expected = ["OK", "OWNER_PROTECTED", "MEMBER_NOT_FOUND", "ROLE_ALREADY_ASSIGNED"];
  expect(expected).toEqual(expect.arrayContaining(Object.keys(await tally(calls))));
  expect(Object.values(await rolesIn(team.owner)).filter((role) => role === "owner")).toHaveLength(1);
});

test("an archived workspace only loses members", async () => {
  const owner = await t.owner();
  const editor = await t.member(owner, "editor");
  await owner.tenants.archiveTenant({ tenantId: owner.tenantId });
  expect(await tally([add(owner, await pending()), reRole(owner, editor, "admin")])).toEqual({ TENANT_ARCHIVED: 2 });
  await remove(owner, editor);
  expect(await rolesIn(owner)).toEqual({ [owner.id]: "owner" });
});

test("with 2 seats free, 6 parallel additions take exactly 2", async () => {
  const owner = await t.owner();
  await t.root.tenants.setTenantPlan({ tenantId: owner.tenantId, memberLimit: 3 });
  const accounts = await Promise.all(times(6, () => pending()));
  expect(await tally(accounts.map((account) => add(owner, account)))).toEqual({ OK: 2, MEMBER_LIMIT_REACHED: 4 });
});

test("an invited account that is added takes over its invitation's seat", async () => {
  const [owner, invited, other] = await Promise.all([t.owner(), pending(), pending()]);
  await t.root.tenants.setTenantPlan({ tenantId: owner.tenantId, memberLimit: 2 });
  const token = await t.invite(owner, invited.email);
  expect(await outcomeOf(add(owner, other))).toBe("MEMBER_LIMIT_REACHED");
  expect(await outcomeOf(add(owner, invited))).toBe("OK");
  expect(await outcomeOf(t.anonymous.tenants.getInvitation({ token }))).toBe("INVITATION_REVOKED");
});

test("addable accounts are the active and pending ones outside the workspace", async () => {
  const owner = await t.owner();
  const active = await t.member(t.root, "normal", { name: "Candidate" });
  const [waiting, member, banned] = [
    await pending("Candidate"),
    await pending("Candidate"),
    await pending("Candidate"),
  ];
  await Promise.all([add(owner, member), ban(t.root, banned)]);
  const request = { tenantId: owner.tenantId, query: "candidate" };
  const accounts = await allPages(t.root.admin.listAddableAccounts, "accounts", request, 1);
  expect(accounts.map(({ id }) => id)).toEqual([waiting.id, active.id]);
});
