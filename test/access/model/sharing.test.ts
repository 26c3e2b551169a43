import { timestampFromMs } from "@bufbuild/protobuf/wkt";
import { describe, expect, test } from "vitest";
import { advanceClock, HOUR } from "../../support/clock.js";
import { failureOf, outcomeOf, times } from "../../support/failures.js";
import { byId, byKey } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";
import { ALL_TEAM_MEMBERS, allPages, ONLY_ME, PARTIAL_MEMBERS } from "../checks/scene.js";
import { expectExactClosures } from "./closures.js";
import { useOffice } from "./office.js";

const t = useTenantry();
const o = useOffice(t);
const inHours = (hours) => timestampFromMs(Date.now() + hours * HOUR);
const NOBODY = "00000000-0000-4000-8000-000000000000";

test("a stranger cannot tell from an unknown type whether a workspace exists", async () => {
  const { permissions } = o.guest;
  const { tenant } = await t.root.admin.createTenantForAccount({ accountId: o.admin.id, name: "Elsewhere" });
  for (const rpc of ["getResource", "listGrants", "deleteResource"]) {
    for (const [type, outcome] of Object.entries({ nonsense: "INVALID_FIELD", doc: "TENANT_NOT_FOUND" })) {
      const ask = (tenantId) => outcomeOf(permissions[rpc]({ tenantId, type, id: "any" }));
      expect([await ask(tenant.id), await ask(NOBODY)]).toEqual([outcome, outcome]);
    }
  }
});

describe("a check", () => {
  test("finds a grant that was written before its resource, as a bulk load may do", async () => {
    await t.database.query(`begin;
      insert into resource_grants (tenant_id, resource_type, resource_id, account_id)
        values ('${o.tenantId}', 'folder', 'granted-first', '${o.reader.id}');
      insert into resources (tenant_id, type, id, creator_id, visibility)
        values ('${o.tenantId}', 'folder', 'granted-first', '${o.author.id}', 'partial_members');
      commit`);
    const doc = await o.make("doc", { parent: { type: "folder", id: "granted-first" }, visibility: PARTIAL_MEMBERS });
    expect([await o.reason(o.reader, "view", doc), await o.reason(o.guest, "view", doc)]).toEqual([
      "ALLOWED",
      "RESOURCE_NOT_SHARED",
    ]);
  });

  test("that forgets its resource is refused, unless the action needs none", async () => {
    const ask = (permission) => ({ subject: byId(o.author), tenantId: o.tenantId, permission });
    expect(await failureOf(o.service.checkPermission(ask("doc.edit")))).toMatchObject({
      code: "InvalidArgument",
      field: "resource_id",
    });
    const { results } = await o.service.batchCheckPermissions({
      checks: ["doc.edit", "doc.create", "dataset.view"].map(ask),
    });
    expect(results.map(({ result }) => result.value.allowed ?? result.value.reason)).toEqual([
      "INVALID_FIELD",
      true,
      "UNKNOWN_PERMISSION",
    ]);
  });

  test("explains which role, group, ancestor and level allowed", async () => {
    const inner = await o.group([o.guest], ["member"]);
    const outer = await o.group([inner]);
    const folder = await o.make("folder");
    const doc = await o.make("doc", { parent: folder });
    await o.grant(folder, outer, "editor");
    const check = {
      subject: byId(o.guest),
      tenantId: o.tenantId,
      permission: "doc.edit",
      resourceId: doc.id,
      explain: true,
    };
    const { role, steps } = await o.service.checkPermission(check);
    expect(role).toBe("guest");
    expect(steps.at(-1).facts).toMatchObject({
      allowed_by: "grant",
      allowed_role: "member",
      role_from_group: expect.any(String),
      group_id: outer.groupId,
      ancestor: `folder/${folder.id}`,
      level: "editor",
    });
    await o.owner.tenants.deleteGroup(inner);
  });

  test("by an account tells a private resource from none only if the account may know of it", async () => {
    const doc = await o.make("doc");
    const ask = (resourceId) => ({ tenantId: o.tenantId, permission: "doc.edit", resourceId, explain: true });
    const { checkPermission, batchCheckPermissions } = o.reader.permissions;
    expect(await checkPermission(ask(doc.id))).toEqual(await checkPermission(ask("unknown")));
    const { results } = await batchCheckPermissions({ checks: [ask(doc.id), ask("unknown")] });
    expect(results[0]).toEqual(results[1]);
    expect(await outcomeOf(o.reader.permissions.deleteResource(doc))).toBe("RESOURCE_NOT_FOUND");
    const asService = () => o.service.checkPermission({ ...ask(doc.id), subject: byId(o.reader), explain: false });
    expect((await asService()).resourceVisible).toBe(false);
    await o.grant(doc, o.reader, "viewer");
    expect(await asService()).toMatchObject({ allowed: false, resourceVisible: true });
    expect(await o.reason(o.reader, "edit", doc, o.reader.permissions)).toBe("RESOURCE_NOT_SHARED");
    expect(await outcomeOf(o.grant(doc, o.guest, "viewer", {}, o.reader.permissions))).toBe("PERMISSION_MISSING");
  });
});

describe("grants", () => {
  test("a bad item is named, and nothing is written", async () => {
    const doc = await o.make("doc");
    for (const [bad, reason, field] of [
      [{}, "INVALID_FIELD", "grants[1]"],
      [{ accountId: o.guest.id, groupId: NOBODY }, "INVALID_FIELD", "grants[1]"],
      [{ accountId: o.reader.id }, "INVALID_FIELD", "grants[1]"],
      [{ accountId: t.root.id }, "MEMBER_NOT_FOUND", "grants[1].account_id"],
      [{ groupId: NOBODY }, "GROUP_NOT_FOUND", "grants[1].group_id"],
      [{ accountId: o.guest.id, level: "boss" }, "UNKNOWN_LEVEL", "grants[1].level"],
      [{ accountId: o.guest.id, expiresAt: inHours(-1) }, "INVALID_FIELD", "grants[1].expires_at"],
    ]) {
      const granted = o.service.grantAccess({ ...doc, grants: [{ accountId: o.reader.id }, bad] });
      expect(await failureOf(granted)).toMatchObject({ reason, field });
    }
    expect(await o.service.getResource(doc)).toMatchObject({ accountIds: [], resource: { visibility: ONLY_ME } });
  });

  test("events say who gained or lost which level, and a repeat has none", async () => {
    const doc = await o.make("doc");
    const account_id = o.reader.id;
    for (const level of ["viewer", "editor", "editor"]) await o.grant(doc, o.reader, level);
    await o.service.shareResource({ ...doc, visibility: ONLY_ME });
    const group = await o.group();
    await o.grant(doc, group, "commenter");
    expect(await o.reason(o.reader, "view", doc)).toBe("RESOURCE_NOT_SHARED");
    for (const _ of [1, 2]) await o.service.revokeAccess({ ...doc, grants: [group] });
    const [viewer, editor] = ["viewer", "editor"].map((level) => [{ account_id, level }]);
    const commenter = [{ group_id: group.groupId, level: "commenter" }];
    const opened = [{ visibility: "only_me" }, { visibility: "partial_members" }];
    expect((await o.events(doc.id)).filter(({ type }) => type.includes("access")).map(Object.values)).toEqual([
      ["resource.access_granted", { grants: [], ...opened[0] }, { grants: viewer, ...opened[1] }],
      ["resource.access_granted", { grants: viewer }, { grants: editor }],
      ["resource.access_granted", { grants: editor, ...opened[0] }, { grants: commenter, ...opened[1] }],
      ["resource.access_revoked", { grants: commenter }, { cause: "revoked" }],
    ]);
  });

  test("ShareResource keeps levels and groups' grants, and ListGrants pages them", async () => {
    const doc = await o.make("doc");
    const { groupId } = await o.group();
    for (const holder of [{ groupId }, o.reader, o.admin]) await o.grant(doc, holder, "viewer");
    await o.author.permissions.shareResource({
      ...doc,
      visibility: PARTIAL_MEMBERS,
      accountIds: [o.reader.id, o.guest.id],
    });
    const grants = await allPages(o.reader.permissions.listGrants, { ...doc, pageSize: 2 }, "grants");
    expect(Object.fromEntries(grants.map((grant) => [grant.accountId || grant.groupId, grant.level]))).toEqual({
      [groupId]: "viewer",
      [o.reader.id]: "viewer",
      [o.guest.id]: "",
    });
    expect(await outcomeOf(o.service.listGrants({ ...doc, id: "unknown" }))).toBe("RESOURCE_NOT_FOUND");
  });

  test("nobody grants, or opens to the team, an action that they lack there or below", async () => {
    const folder = await o.make("folder");
    const doc = await o.make("doc", { parent: folder });
    const { permissions } = o.admin;
    const open = (teamLevel) =>
      outcomeOf(permissions.shareResource({ ...doc, visibility: ALL_TEAM_MEMBERS, teamLevel }));
    expect(await outcomeOf(o.grant(doc, o.admin, "editor", {}, permissions))).toBe("GRANT_TOO_HIGH");
    expect(await outcomeOf(o.grant(folder, o.admin, "editor", {}, permissions))).toBe("GRANT_TOO_HIGH");
    expect([await open(undefined), await open("editor"), await open("commenter")]).toEqual([
      "GRANT_TOO_HIGH",
      "GRANT_TOO_HIGH",
      "OK",
    ]);
    expect(await outcomeOf(o.grant(folder, o.reader, "viewer", {}, permissions))).toBe("OK");
  });

  test("what is lent cannot be passed on for longer, and leaves the list when it ends", async () => {
    const doc = await o.make("doc");
    await o.grant(doc, o.reader, "", { expiresAt: inHours(2) });
    const pass = (expiresAt) => outcomeOf(o.grant(doc, o.guest, "viewer", { expiresAt }, o.reader.permissions));
    expect([await pass(undefined), await pass(inHours(3)), await pass(inHours(1))]).toEqual([
      "GRANT_TOO_HIGH",
      "GRANT_TOO_HIGH",
      "OK",
    ]);
    await advanceClock(2 * HOUR);
    expect((await o.service.listGrants(doc)).grants).toEqual([]);
    expect((await o.service.getResource(doc)).accountIds).toEqual([]);
  });

  test("a resource takes at most 10,000", async () => {
    const doc = await o.make("doc", { visibility: PARTIAL_MEMBERS });
    await t.database.query(
      `with made as (insert into groups (id, tenant_id, name, roles)
        select gen_random_uuid(), $1, 'bulk ' || n, '{}' from generate_series(1, 9999) n returning id)
      insert into resource_grants (tenant_id, resource_type, resource_id, group_id) select $1, 'doc', $2, id from made`,
      [o.tenantId, doc.id],
    );
    expect([await outcomeOf(o.grant(doc, o.reader)), await outcomeOf(o.grant(doc, o.guest))]).toEqual([
      "OK",
      "LIMIT_REACHED",
    ]);
    expect(await outcomeOf(o.group())).toBe("LIMIT_REACHED");
    await t.database.query("delete from groups where name like 'bulk %'");
  });
});

describe("sharing a private document in a folder that is open to the team", () => {
  /** It has dormant grants to the guest and to a group of the admin's, who edits only where it is shared. */
  async function privateDocument() {
    const doc = await o.make("doc", { parent: await o.make("folder", { visibility: ALL_TEAM_MEMBERS }) });
    for (const holder of [o.guest, await o.group([o.admin])]) await o.grant(doc, holder, "editor");
    await o.author.permissions.shareResource({ ...doc, visibility: ONLY_ME });
    return doc;
  }
  const answers = async (doc) =>
    (
      await Promise.all([
        o.reason(o.reader, "view", doc),
        o.reason(o.admin, "edit", doc),
        o.reason(o.guest, "view", doc),
      ])
    ).map((reason) => reason === "ALLOWED");

  test.each(
    Object.entries({
      GrantAccess: (by, doc) => o.grant(doc, o.reader, "viewer", {}, by),
      "a list": (by, doc) => by.shareResource({ ...doc, visibility: PARTIAL_MEMBERS, accountIds: [o.reader.id] }),
      "a team level": (by, doc) => by.shareResource({ ...doc, visibility: ALL_TEAM_MEMBERS, teamLevel: "viewer" }),
    }),
  )("by %s gives only what was named", async (_, share) => {
    for (const by of [o.service, o.owner.permissions]) {
      const doc = await privateDocument();
      expect((await share(by, doc)).resource.inherit).toBe(false);
      expect(await answers(doc)).toEqual([true, false, false]);
      expect((await o.events(doc.id)).at(-1)).toMatchObject({ before: { inherit: true }, after: { inherit: false } });
    }
  });

  test("leaves it private after a revocation, until someone who holds it all asks for inheritance", async () => {
    const doc = await privateDocument();
    await o.grant(doc, o.reader, "viewer", {}, o.author.permissions);
    await o.author.permissions.revokeAccess({ ...doc, grants: [{ accountId: o.reader.id }] });
    expect(await answers(doc)).toEqual([false, false, false]);
    const { etag } = await o.service.getResource(doc);
    const inherit = (who, more = {}) =>
      outcomeOf(who.permissions.shareResource({ ...doc, visibility: PARTIAL_MEMBERS, inherit: true, ...more }));
    expect([await inherit(o.admin), await inherit(o.author), await inherit(o.author, { etag })]).toEqual([
      "GRANT_TOO_HIGH",
      "OK",
      "ETAG_MISMATCH",
    ]);
    expect(await answers(doc)).toEqual([true, true, false]);
    await expectExactClosures(t);
  });
});

test("only the owner grants to themselves, so access ends with the group or role that gave it", async () => {
  const folder = await o.make("folder");
  const doc = await o.make("doc", { parent: folder });
  const [team, alone] = [await o.group([o.reader, o.author]), await o.group([await o.group([o.reader])])];
  await o.grant(folder, team);
  const list = (who, ...people) =>
    outcomeOf(
      who.permissions.shareResource({ ...doc, visibility: PARTIAL_MEMBERS, accountIds: people.map(({ id }) => id) }),
    );
  const grant = (who, holder = who) => outcomeOf(o.grant(doc, holder, "viewer", {}, who.permissions));
  expect([await grant(o.reader), await grant(o.reader, alone), await grant(o.admin), await grant(o.author)]).toEqual(
    times(4, () => "SELF_OPERATION"),
  );
  expect([await grant(o.reader, team), await grant(o.owner)]).toEqual(["OK", "OK"]);
  expect(await list(o.author, o.author, o.guest)).toBe("OK");
  expect((await o.service.getResource(doc)).accountIds).toEqual([o.guest.id]);
  await o.owner.tenants.removeGroupMembers({ ...team, accountIds: [o.reader.id] });
  expect(await o.reason(o.reader, "view", doc)).toBe("RESOURCE_NOT_SHARED");

  // An admin who holds every action here, through the team, cannot put themselves on the list either.
  await o.owner.tenants.addGroupMembers({ ...team, accountIds: [o.admin.id] });
  expect(await list(o.admin, o.admin)).toBe("SELF_OPERATION");
  await o.grant(doc, o.admin, "viewer");
  expect(await list(o.admin, o.admin, o.reader)).toBe("OK");
});

describe("parents", () => {
  test("a parent must exist, and be of a type that the model allows", async () => {
    const doc = await o.make("doc");
    expect(await failureOf(o.make("doc", { parent: doc }))).toMatchObject({ field: "parent.type" });
    expect(await failureOf(o.make("doc", { parent: { type: "folder" } }))).toMatchObject({ field: "parent.id" });
    const parent = { type: "folder", id: "unknown" };
    for (const call of [o.make("doc", { parent }), o.service.updateResource({ ...doc, parent })].map(failureOf)) {
      expect(await call).toMatchObject({ reason: "RESOURCE_NOT_FOUND", field: "parent" });
    }
  });

  test("a batch may hold its own parents in any order, 16 deep, and a move keeps that limit", async () => {
    const at = (depth) => ({ tenantId: o.tenantId, type: "folder", id: `deep-${depth}` });
    const chain = times(19, (depth) => ({
      ...at(depth),
      creatorId: o.author.id,
      parent: depth ? at(depth - 1) : undefined,
    }));
    const { results } = await o.service.batchRegisterResources({ tenantId: o.tenantId, resources: chain.reverse() });
    expect(results.map(({ result }) => result.value.created ?? result.value.reason)).toEqual([
      "RESOURCE_NOT_FOUND",
      "LIMIT_REACHED",
      ...times(17, () => true),
    ]);
    const pair = await o.make("folder");
    await o.make("doc", { parent: pair });
    const move = (depth) => outcomeOf(o.service.updateResource({ ...pair, parent: at(depth) }));
    expect([await move(15), await move(14)]).toEqual(["LIMIT_REACHED", "OK"]);
    expect((await o.events(pair.id)).at(-1)).toMatchObject({
      before: { parent: null },
      after: { parent: { id: "deep-14" } },
    });
    await expectExactClosures(t);
  });

  test("children go only with recursive, and only if the member may delete them all", async () => {
    const folder = await o.make("folder");
    const own = await o.make("doc", { parent: folder });
    const others = await o.make("doc", { parent: folder, creatorId: o.reader.id, visibility: ONLY_ME });
    const remove = (recursive) => outcomeOf(o.author.permissions.deleteResource({ ...folder, recursive }));
    expect([await remove(false), await remove(true)]).toEqual(["RESOURCE_HAS_CHILDREN", "PERMISSION_MISSING"]);
    await o.service.deleteResource(others);
    expect(await remove(true)).toBe("OK");
    expect(await o.reason(o.owner, "view", own)).toBe("RESOURCE_NOT_FOUND");
    expect((await o.events(folder.id)).at(-1).before.descendants).toBe(1);
  });
});

test("a confined key reaches what inherits from its list and what it created, which passes to the owner", async () => {
  const folder = await o.make("folder");
  const request = { tenantId: o.tenantId, name: "key", permissions: ["doc.edit"], resources: [folder] };
  expect(await outcomeOf(o.admin.permissions.createApiKey(request))).toBe("ROLE_TOO_HIGH");
  const { apiKey, secret } = await o.owner.permissions.createApiKey(request);
  const made = await o.make("doc", { creatorId: apiKey.id });
  const docs = [made, await o.make("doc", { parent: folder }), await o.make("doc", { parent: folder, inherit: false })];
  expect(await Promise.all(docs.map((doc) => o.reason(byKey(secret), "edit", doc)))).toEqual([
    "ALLOWED",
    "ALLOWED",
    "RESOURCE_NOT_SHARED",
  ]);
  expect((await o.service.getResource(made)).resource).toMatchObject({ creatorId: apiKey.id, createdByApiKey: true });
  await o.owner.permissions.revokeApiKey({ tenantId: o.tenantId, apiKeyId: apiKey.id });
  expect((await o.service.getResource(made)).resource).toMatchObject({ creatorId: o.owner.id, createdByApiKey: false });
});
