import { randomUUID } from "node:crypto";
import { describe, expect, test } from "vitest";
import { failureOf, outcomeOf, tally, times } from "../../support/failures.js";
import { byId, byKey } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";
import { ALL_TEAM_MEMBERS, allPages, createScene, ONLY_ME, PARTIAL_MEMBERS, useScene } from "../checks/scene.js";

const t = useTenantry();
const s = useScene(t);

const fresh = (type = "app") => ({ tenantId: s.tenantId, type, id: randomUUID(), creatorId: s.editor.id });
const grantsOf = async (resource) => (await s.service.getResource(resource)).accountIds;
const shareWith = (resource, ...people) => ({
  ...resource,
  visibility: PARTIAL_MEMBERS,
  accountIds: people.map(({ id }) => id),
});

describe("registering", () => {
  test.each([
    ["dataset", ONLY_ME],
    ["app", ALL_TEAM_MEMBERS],
    ["workflow", ALL_TEAM_MEMBERS],
    ["tool", ALL_TEAM_MEMBERS],
    ["provider", ALL_TEAM_MEMBERS],
  ])("a %s gets its type's default visibility", async (type, visibility) => {
    const request = fresh(type);
    expect(await s.service.registerResource(request)).toMatchObject({
      created: true,
      resource: { ...request, visibility },
    });
  });

  test("again changes nothing, also after the creator has left", async () => {
    const leaver = await t.member(s.owner, "editor");
    const request = { ...fresh("dataset"), creatorId: leaver.id };
    const { resource } = await s.service.registerResource(request);
    const again = { ...request, id: request.id.toUpperCase(), creatorId: s.normal.id, visibility: ALL_TEAM_MEMBERS };
    expect(await s.service.registerResource(again)).toMatchObject({ created: false, resource });
    await leaver.tenants.leaveTenant({});
    expect(await s.service.registerResource(request)).toMatchObject({
      created: false,
      resource: { creatorId: s.owner.id },
    });
  });

  test("20 times in parallel creates once", async () => {
    const request = fresh();
    const answers = await Promise.all(times(20, () => s.service.registerResource(request)));
    expect(answers.filter(({ created }) => created)).toHaveLength(1);
    expect(await s.events(request.id)).toEqual([
      { type: "resource.registered", before: null, after: { creator_id: s.editor.id, visibility: "all_team_members" } },
    ]);
  });

  test.each([
    [{ tenantId: randomUUID() }, "TENANT_NOT_FOUND", undefined],
    [{ creatorId: randomUUID() }, "MEMBER_NOT_FOUND", "creator_id"],
    [{ type: "document" }, "INVALID_FIELD", "type"],
    [{ id: "a".repeat(256) }, "INVALID_FIELD", "id"],
    [{ visibility: 9 }, "INVALID_FIELD", "visibility"],
  ])("refusal %#", async (wrong, reason, field) => {
    expect(await failureOf(s.service.registerResource({ ...fresh(), ...wrong }))).toMatchObject({ reason, field });
  });

  test.each(["'; drop table resources; --", '{"a",\\b}', "?$1", "NULL", " padded ", "😀".repeat(255)])(
    "an id stays text: %#",
    async (id) => {
      const request = { ...fresh("provider"), id };
      expect((await s.service.registerResource(request)).resource.id).toBe(id);
      await s.service.shareResource(shareWith(request, s.normal));
      expect(await s.reason(s.normal, "provider.use", request)).toBe("ALLOWED");
      expect(await s.reached(s.normal, "provider.use")).toContain(id);
      await s.service.deleteResource(request);
      expect(await s.reason(s.normal, "provider.use", request)).toBe("RESOURCE_NOT_FOUND");
    },
  );

  test("a batch answers as the single calls would, in order", async () => {
    const [old, item] = [fresh(), fresh()];
    await s.service.registerResource(old);
    const resources = [
      old,
      { ...item, creatorId: randomUUID() },
      item,
      { ...item, visibility: ONLY_ME },
      { ...item, type: "x" },
      { ...item, type: "tool" },
    ];
    const { results } = await s.service.batchRegisterResources({ tenantId: s.tenantId, resources });
    expect(results.map(({ result: { value } }) => value.reason ?? value.created)).toEqual([
      false,
      "MEMBER_NOT_FOUND",
      true,
      false,
      "INVALID_FIELD",
      true,
    ]);
    expect(results[3].result.value.resource.visibility).toBe(ALL_TEAM_MEMBERS);
    expect((await s.service.batchRegisterResources({ tenantId: s.tenantId })).results).toEqual([]);
  });

  test("full batches in opposite orders create each resource once, and the list pages through all", async () => {
    const { tenantId, id: creatorId } = await t.owner();
    const resources = times(1000, (index) => ({ type: "app", id: `app-${index}`, creatorId }));
    const batches = await Promise.all(
      [resources, resources.toReversed()].map((order) =>
        s.service.batchRegisterResources({ tenantId, resources: order }),
      ),
    );
    expect(batches.flatMap(({ results }) => results).filter(({ result }) => result.value.created)).toHaveLength(1000);
    const request = { subject: byId({ id: creatorId }), tenantId, permission: "app.view" };
    expect((await s.service.listAccessibleResources(request)).resourceIds).toHaveLength(100);
    expect(await allPages(s.service.listAccessibleResources, request, "resourceIds")).toEqual(
      resources.map(({ id }) => id).sort(),
    );
    expect(
      await failureOf(s.service.batchRegisterResources({ tenantId, resources: [...resources, resources[0]] })),
    ).toMatchObject({ field: "resources" });
  });
});

describe("sharing", () => {
  test("replaces the grants, and the next check sees it", async () => {
    const dataset = await s.register("dataset", s.editor);
    await s.editor.permissions.shareResource(shareWith(dataset, s.normal, s.normal));
    expect(await s.reason(s.normal, "dataset.use", dataset)).toBe("ALLOWED");
    for (let round = 0; round < 2; round++)
      await s.editor.permissions.shareResource({ ...shareWith(dataset, s.admin), tenantId: "" });
    expect(await s.reason(s.normal, "dataset.use", dataset)).toBe("RESOURCE_NOT_SHARED");
    const state = (visibility, ...people) => ({ visibility, account_ids: people.map(({ id }) => id) });
    expect((await s.events(dataset.id)).slice(1)).toEqual([
      { type: "resource.shared", before: state("only_me"), after: state("partial_members", s.normal) },
      { type: "resource.shared", before: state("partial_members", s.normal), after: state("partial_members", s.admin) },
    ]);
    await s.editor.permissions.shareResource(shareWith(dataset));
    expect(await grantsOf(dataset)).toEqual([]);
  });

  test("by an admin who lists themselves gives them nothing that would outlive their role", async () => {
    const [app, dataset] = [await s.register("app", s.editor), await s.register("dataset", s.editor, ALL_TEAM_MEMBERS)];
    const share = (resource) => outcomeOf(s.admin.permissions.shareResource(shareWith(resource, s.admin, s.normal)));
    expect([await share(app), await share(dataset)]).toEqual(["OK", "SELF_OPERATION"]);
    expect([await grantsOf(app), await grantsOf(dataset)]).toEqual([[s.normal.id], []]);
    await s.service.deleteResource(dataset);
  });

  test("in parallel leaves one caller's whole list", async () => {
    const dataset = await s.register("dataset", s.editor);
    const people = [s.admin, s.normal, s.dataset_operator];
    expect(await tally(times(12, (index) => s.service.shareResource(shareWith(dataset, people[index % 3]))))).toEqual({
      OK: 12,
    });
    expect(await grantsOf(dataset)).toHaveLength(1);
  });

  test("with an outsider, or with grants that could have no effect, changes nothing", async () => {
    const dataset = await s.register("dataset", s.editor, PARTIAL_MEMBERS, [s.normal]);
    expect(await failureOf(s.service.shareResource(shareWith(dataset, s.admin, t.root)))).toMatchObject({
      reason: "MEMBER_NOT_FOUND",
      field: "account_ids[1]",
    });
    expect(
      await failureOf(s.service.shareResource({ ...shareWith(dataset, s.admin), visibility: ONLY_ME })),
    ).toMatchObject({ reason: "INVALID_FIELD", field: "account_ids" });
    expect(await grantsOf(dataset)).toEqual([s.normal.id]);
  });

  test("changing a field leaves the grants alone", async () => {
    const dataset = await s.register("dataset", s.editor, PARTIAL_MEMBERS, [s.normal]);
    const { resource } = await s.service.updateResource({ ...dataset, creatorId: s.admin.id });
    expect(resource).toMatchObject({ creatorId: s.admin.id, visibility: PARTIAL_MEMBERS });
    expect((await s.events(dataset.id)).at(-1)).toEqual({
      type: "resource.updated",
      before: { creator_id: s.editor.id },
      after: { creator_id: s.admin.id },
    });
    await s.service.shareResource({ ...dataset, visibility: ONLY_ME });
    expect(await s.reason(s.normal, "dataset.use", dataset)).toBe("RESOURCE_NOT_SHARED");
    await s.service.updateResource({ ...dataset, visibility: PARTIAL_MEMBERS });
    expect(await s.reason(s.normal, "dataset.use", dataset)).toBe("ALLOWED");
    expect(await outcomeOf(s.service.updateResource({ ...dataset, creatorId: t.root.id }))).toBe("MEMBER_NOT_FOUND");
  });
});

test.each([
  ["editor", "app", "editor", "OK"],
  ["editor", "app", "admin", "PERMISSION_MISSING"],
  ["normal", "app", "normal", "PERMISSION_MISSING"],
  ["admin", "app", "editor", "OK"],
  ["admin", "dataset", "editor", "RESOURCE_NOT_FOUND"],
  ["owner", "dataset", "editor", "OK"],
  ["editor", "tool", "editor", "PERMISSION_MISSING"],
  ["admin", "provider", "editor", "OK"],
])("%s shares and deletes the %s of %s: %s", async (role, type, creator, outcome) => {
  const resource = await s.register(type, s[creator]);
  expect(await outcomeOf(s[role].permissions.shareResource(shareWith(resource, s[role])))).toBe(outcome);
  expect(await outcomeOf(s[role].permissions.deleteResource(resource))).toBe(outcome);
  expect(await outcomeOf(s.service.getResource(resource))).toBe(outcome === "OK" ? "RESOURCE_NOT_FOUND" : "OK");
});

test("a service must name a workspace and a resource that exist", async () => {
  for (const rpc of ["getResource", "updateResource", "shareResource", "deleteResource"]) {
    const outcome = (tenantId) => outcomeOf(s.service[rpc]({ ...fresh(), visibility: ONLY_ME, tenantId }));
    expect(await Promise.all(["", randomUUID(), s.tenantId].map(outcome))).toEqual([
      "INVALID_FIELD",
      "TENANT_NOT_FOUND",
      "RESOURCE_NOT_FOUND",
    ]);
  }
});

test("a resource is deleted once, and a new one of the same id has no old grant", async () => {
  const dataset = await s.register("dataset", s.editor, PARTIAL_MEMBERS, [s.normal]);
  expect(await tally(times(10, () => s.editor.permissions.deleteResource(dataset)))).toEqual({
    OK: 1,
    RESOURCE_NOT_FOUND: 9,
  });
  await s.service.registerResource({ ...dataset, creatorId: s.editor.id, visibility: PARTIAL_MEMBERS });
  expect(await s.reason(s.normal, "dataset.use", dataset)).toBe("RESOURCE_NOT_SHARED");
});

test("a member who is removed and invited again has no old grant and no old resource", async () => {
  const member = await t.member(s.owner, "editor");
  const datasets = [
    await s.register("dataset", s.editor, PARTIAL_MEMBERS, [member]),
    await s.register("dataset", member),
  ];
  expect(await s.reached(member, "dataset.view")).toEqual(datasets.map(({ id }) => id).sort());
  await s.owner.tenants.removeMember({ accountId: member.id });
  await t.join(s.owner, member, "editor");
  for (const dataset of datasets) expect(await s.reason(member, "dataset.view", dataset)).toBe("RESOURCE_NOT_SHARED");
  expect(await s.reached(member, "dataset.view")).toEqual([]);
});

describe("a change that commits while a call waits", () => {
  const remove = "delete from memberships where account_id = $1";

  test("stops a demoted creator", async () => {
    const member = await t.member(s.owner, "editor");
    const app = await s.register("app", member);
    const demote = "update memberships set role = 'normal' where account_id = $1";
    expect(await s.overtake(() => outcomeOf(member.permissions.deleteResource(app)), demote, [member.id])).toBe(
      "PERMISSION_MISSING",
    );
  });

  test("leaves a removed member no new resource or grant", async () => {
    const [creator, grantee] = [await t.member(s.owner), await t.member(s.owner)];
    const register = () => outcomeOf(s.service.registerResource({ ...fresh(), creatorId: creator.id }));
    expect(await s.overtake(register, remove, [creator.id])).toBe("MEMBER_NOT_FOUND");
    const app = await s.register("app", s.editor);
    expect(
      await s.overtake(() => outcomeOf(s.service.shareResource(shareWith(app, grantee))), remove, [grantee.id]),
    ).toBe("MEMBER_NOT_FOUND");
  });
});

test("the same id in two workspaces stays two resources", async () => {
  const other = await createScene(t);
  const both = await t.member(s.owner, "editor");
  await t.join(other.owner, both, "editor");
  const here = await s.register("dataset", s.editor, PARTIAL_MEMBERS, [both]);
  const there = { ...here, tenantId: other.tenantId };
  expect(await s.reason(both, "dataset.use", there)).toBe("RESOURCE_NOT_FOUND");
  expect(
    (await s.service.registerResource({ ...there, creatorId: other.editor.id, visibility: PARTIAL_MEMBERS })).created,
  ).toBe(true);
  const { secret } = await s.owner.permissions.createApiKey({
    name: "key",
    permissions: ["dataset.use"],
    resources: [here],
  });
  expect(await s.reason(both, "dataset.use", there)).toBe("RESOURCE_NOT_SHARED");
  expect(await s.reason(byKey(secret), "dataset.use", there)).toBe("NOT_A_MEMBER");
  expect(await other.reached(both, "dataset.use")).toEqual([]);
  const { accountIds } = await s.service.listResourceAccounts({
    tenantId: other.tenantId,
    permission: "dataset.use",
    resourceId: there.id,
  });
  expect(accountIds).toEqual([other.owner.id, other.editor.id].sort());

  const before = await s.service.getResource(here);
  await s.service.shareResource(shareWith(there, other.normal));
  await s.service.updateResource({ ...there, visibility: ALL_TEAM_MEMBERS });
  await s.service.deleteResource(there);
  expect(await s.service.getResource(here)).toEqual(before);
  for (const who of [both, byKey(secret)]) expect(await s.reason(who, "dataset.use", here)).toBe("ALLOWED");
});
