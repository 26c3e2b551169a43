import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import { outcomeOf, times } from "../../support/failures.js";
import { byId, byKey, byToken } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";
import { ALL_TEAM_MEMBERS, allPages, ONLY_ME, PARTIAL_MEMBERS } from "./scene.js";
import { ALL_PERMISSIONS, CUSTOM_PERMISSIONS, RESOURCE_PERMISSIONS, TYPES, typeOf } from "./tables.js";

const PEOPLE = 6;
const ROLES = ["admin", "editor", "normal", "dataset_operator", "first", "second"];
const IDS = ["a", "B", "a/b", "%_?", "é", "数据", "😀", "\uffee", "10", "9"];

const t = useTenantry();
let owner;
let people;
let service;
beforeAll(async () => {
  owner = await t.owner();
  people = await Promise.all(times(PEOPLE, () => t.loner()));
  service = (await t.service("check", "resources")).permissions;
});

const rarely = fc.nat(5).map((number) => number === 0);
const workspaces = fc.record({
  customRoles: fc.tuple(fc.subarray(CUSTOM_PERMISSIONS, { minLength: 15 }), fc.subarray(CUSTOM_PERMISSIONS)),
  members: fc.array(fc.record({ role: fc.constantFrom(...ROLES), removed: rarely, banned: rarely }), {
    minLength: PEOPLE,
    maxLength: PEOPLE,
  }),
  resources: fc.uniqueArray(
    fc.record({
      type: fc.constantFrom(...TYPES, "dataset", "dataset", "app"),
      id: fc.constantFrom(...IDS),
      creator: fc.nat(PEOPLE - 1),
      grantees: fc.subarray(times(PEOPLE, (index) => index)),
      visibility: fc.constantFrom(ONLY_ME, PARTIAL_MEMBERS, ALL_TEAM_MEMBERS),
      onKey: fc.boolean(),
    }),
    { minLength: 10, maxLength: 16, selector: ({ type, id }) => `${type} ${id}` },
  ),
  keyPermissions: fc.subarray(RESOURCE_PERMISSIONS, { minLength: 12 }),
  asked: fc.subarray(RESOURCE_PERMISSIONS, { minLength: 4, maxLength: 4 }),
  ownerOnly: fc.boolean(),
  archived: rarely,
  pageSize: fc.integer({ min: 2, max: 5 }),
});

async function build({ customRoles, members, resources, keyPermissions, ownerOnly, archived }) {
  const tenantId = (await owner.tenants.createTenant({ name: "Random" })).tenant.id;
  for (const [index, key] of ["first", "second"].entries()) {
    await owner.permissions.createRole({ tenantId, key, name: key, permissions: customRoles[index] });
  }
  await Promise.all(
    members.map(({ role }, index) => t.root.admin.addTenantMember({ tenantId, accountId: people[index].id, role })),
  );
  for (const { type, id, creator, grantees, visibility } of resources) {
    await service.registerResource({ tenantId, type, id, creatorId: people[creator].id });
    const accountIds = grantees.map((index) => people[index].id);
    await service.shareResource({ tenantId, type, id, visibility: PARTIAL_MEMBERS, accountIds });
    await service.updateResource({ tenantId, type, id, visibility });
  }
  const listed = resources.filter(({ type, onKey }) => onKey && keyPermissions.some((held) => typeOf(held) === type));
  const keys = [];
  for (const list of [[], listed]) {
    keys.push(
      await owner.permissions.createApiKey({ tenantId, name: "key", permissions: keyPermissions, resources: list }),
    );
  }
  for (const [index, { removed }] of members.entries()) {
    if (removed) await owner.tenants.removeMember({ tenantId, accountId: people[index].id });
  }
  await owner.tenants.updateTenant({ tenantId, ownerOnlyMemberChanges: ownerOnly });
  if (archived) await owner.tenants.archiveTenant({ tenantId });
  return { tenantId, keys: keys.map(({ secret }) => byKey(secret)) };
}

// A ban through the API would end the sessions that the next workspace needs.
const setStatus = (status, ids) =>
  t.database.query("update accounts set status = $1 where id = any($2)", [status, ids]);

/** Sends each check twice with bad items between, and returns the decisions once both copies agree. */
async function inBatches(checks) {
  const decisions = [];
  for (let start = 0; start < checks.length; start += 300) {
    const part = checks.slice(start, start + 300);
    const bad = (check, index) =>
      [
        { ...check, permission: "app.fly" },
        { ...check, tenantId: "x" },
        { ...check, resourceId: "\0" },
      ][index % 3];
    const { results } = await service.batchCheckPermissions({
      checks: part.flatMap((check, index) => [check, bad(check, index), check]),
    });
    expect(results.map(({ result }) => result.case)).toEqual(part.flatMap(() => ["decision", "error", "decision"]));
    const copy = (offset) => part.map((_, index) => results[3 * index + offset].result.value);
    expect(copy(2)).toEqual(copy(0));
    decisions.push(...copy(0));
  }
  return decisions;
}

async function compare(workspace, { tenantId, keys }, seen) {
  const { resources, pageSize } = workspace;
  const accounts = [owner, ...people, t.root];
  const subjects = [...accounts.map(byId), byToken(people[0]), ...keys, byKey("tak_unknown")];
  const asked = [...new Set(["dataset.view", "app.delete", ...workspace.asked])];
  const onResources = asked.flatMap((permission) =>
    [...resources.filter(({ type }) => type === typeOf(permission)), { id: "unregistered" }].map(({ id }) => ({
      permission,
      resourceId: id,
    })),
  );
  const questions = [...ALL_PERMISSIONS.map((permission) => ({ permission })), ...onResources];
  const checks = subjects.flatMap((subject) => questions.map((question) => ({ subject, tenantId, ...question })));
  const decisions = await inBatches(checks);
  for (const { reason } of decisions) seen.add(DecisionReason[reason]);
  const allowed = checks.filter((_, index) => decisions[index].allowed);

  const alone = (_, index) => index % (checks[index].resourceId ? 3 : 13) === 0;
  expect(await Promise.all(checks.filter(alone).map((check) => service.checkPermission(check)))).toEqual(
    decisions.filter(alone),
  );

  for (const subject of subjects) {
    const own = allowed.filter((check) => check.subject === subject);
    expect((await service.listSubjectPermissions({ subject, tenantId })).permissions).toEqual(
      own.filter(({ resourceId }) => !resourceId).map(({ permission }) => permission),
    );
    for (const permission of asked) {
      const ids = own.flatMap((check) => (check.permission === permission && check.resourceId) || []);
      expect(
        await allPages(service.listAccessibleResources, { subject, tenantId, permission, pageSize }, "resourceIds"),
      ).toEqual(ids.sort((one, other) => Buffer.compare(Buffer.from(one), Buffer.from(other))));
    }
  }

  const passes = (account, permission, resourceId) =>
    allowed.some(
      (check) =>
        check.subject.kind.value === account.id && check.permission === permission && check.resourceId === resourceId,
    );
  for (const { permission, resourceId } of onResources.filter(({ resourceId }) => resourceId !== "unregistered")) {
    const members = [owner, ...people].filter((account) => passes(account, permission, resourceId));
    expect(
      await allPages(service.listResourceAccounts, { tenantId, permission, resourceId, pageSize }, "accountIds"),
    ).toEqual(members.map(({ id }) => id).sort());
    if (permission !== "dataset.view") continue;
    const guarded = accounts.map(({ permissions }) =>
      outcomeOf(permissions.getResource({ tenantId, type: "dataset", id: resourceId })),
    );
    expect((await Promise.all(guarded)).map((outcome) => outcome === "OK")).toEqual(
      accounts.map((account) => passes(account, permission, resourceId)),
    );
  }
}

test("in random workspaces, check, batch, each list and Tenantry's own guard agree", { timeout: 600_000 }, async () => {
  const seen = new Set();
  const property = fc.asyncProperty(workspaces, async (workspace) => {
    const built = await build(workspace);
    const banned = people.filter((_, index) => workspace.members[index].banned).map(({ id }) => id);
    await setStatus("banned", banned);
    await compare(workspace, built, seen);
    await setStatus("active", banned);
  });
  await fc.assert(property, {
    seed: Number(process.env.AGREEMENT_SEED ?? 1),
    numRuns: 30,
    unbiased: true,
    endOnFailure: true,
  });
  // Agreement would mean little if the workspaces never led to some outcome.
  // The rules for sessions have their own tests.
  const elsewhere = ["UNSPECIFIED", "SECOND_FACTOR_REQUIRED", "SSO_REQUIRED"];
  const reasons = Object.keys(DecisionReason).filter((name) => /^[A-Z]/.test(name) && !elsewhere.includes(name));
  expect([...seen].sort()).toEqual(reasons.sort());
});
