import { timestampFromMs } from "@bufbuild/protobuf/wkt";
import { beforeAll, expect, test } from "vitest";
import { advanceClock, HOUR } from "../../support/clock.js";
import { outcomeOf, times } from "../../support/failures.js";
import { byId, byKey } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";
import { UNHURRIED } from "../../support/workspaces.js";
import { castFor, diceOf, PERMISSIONS, randomWorld, refOf, TYPES, wireVisibility } from "./random-world.js";
import { isAllowed } from "./reference.js";

const SEEDS = times(Number(process.env.MODEL_SEEDS ?? 8), (index) => 101 + index);
/** So that the calls get past their guards, and meet the rules. */
const POWERS = ["group.manage", "member.update_role", "api_key.manage", "box.share", "note.share"];

const t = useTenantry({ env: UNHURRIED });
const outcomes = new Set();
let people;
let service;
beforeAll(async () => {
  ({ people, service } = await castFor(t));
});

/** What one member might try, aimed mostly at themselves. `keys` collects the secrets that they get. */
function attemptsOf(who, { world, tenantId, ids, roles, levelOn, holderOf }, { chance, pick, some }, keys) {
  const { tenants, permissions } = people[who];
  const any = (things) => pick(Object.keys(things));
  const someone = () => (chance(0.6) ? who : any(world.members));
  const group = () => ({ tenantId, groupId: ids[any(world.groups)] });
  const expiresAt = () => (chance(0.5) ? timestampFromMs(Date.now() + pick([0.1, 5]) * HOUR) : undefined);
  const contents = () => (chance(0.5) ? { accountIds: [ids[someone()]] } : { groupIds: [group().groupId] });
  return {
    updateGroup: () => tenants.updateGroup({ ...group(), roles: { roles: some(roles, 0.3) } }),
    addGroupMembers: () => tenants.addGroupMembers({ ...group(), ...contents() }),
    updateMemberRole: () => tenants.updateMemberRole({ tenantId, accountId: ids[someone()], role: pick(roles) }),
    updateRole: () => permissions.updateRole({ tenantId, key: "custom", permissions: { permissions: PERMISSIONS } }),
    grantAccess(name = any(world.resources)) {
      const grant = {
        ...holderOf(chance(0.6) ? who : any(world.groups)),
        level: levelOn(name),
        expiresAt: expiresAt(),
      };
      return permissions.grantAccess({ tenantId, ...refOf(name), grants: [grant] });
    },
    shareResource(name = any(world.resources), visibility = pick(["only_me", "partial_members", "all_team_members"])) {
      return permissions.shareResource({
        tenantId,
        ...refOf(name),
        visibility: wireVisibility(visibility),
        accountIds: visibility === "partial_members" ? some([ids[who]], 0.7) : [],
        teamLevel: chance(0.5) ? levelOn(name) : undefined,
        inherit: pick([true, true, false, undefined]),
      });
    },
    async createApiKey() {
      const key = { permissions: [pick(PERMISSIONS)], resources: some([refOf(any(world.resources))], 0.9) };
      keys.push((await permissions.createApiKey({ tenantId, name: "key", ...key, expiresAt: expiresAt() })).secret);
    },
  };
}

test.each(SEEDS)("no calls of a member give them, or their keys, what they did not have, seed %i", async (seed) => {
  const dice = diceOf(seed);
  const built = await randomWorld(t, people, service, dice, POWERS);
  const { world, tenantId, ids } = built;
  const who = dice.pick(Object.keys(people).slice(1));
  for (const _ of times(3, Number)) await built.changes.grant(undefined, who);
  // Stand for whatever is put in each resource later, so that a gain of reach shows too.
  const probes = Object.keys(world.resources).flatMap((parent, index) =>
    TYPES.map((type) => ({ type, id: `later${index}`, creatorId: ids.owner, parent })),
  );
  const resources = probes.map((probe) => ({ ...probe, parent: refOf(probe.parent) }));
  await service.batchRegisterResources({ tenantId, resources });
  const start = structuredClone(world);
  for (const { type, id, parent } of probes) {
    start.resources[`${type}/${id}`] = {
      creator: "owner",
      parent,
      inherit: true,
      visibility: "partial_members",
      grants: {},
    };
  }

  const keys = [];
  async function expectNoGain(after) {
    const lacked = Object.keys(start.resources).flatMap((name) =>
      PERMISSIONS.filter((one) => one.startsWith(refOf(name).type) && !isAllowed(start, who, one, name)).map(
        (permission) => ({ tenantId, permission, resourceId: refOf(name).id }),
      ),
    );
    for (const subject of [byId(people[who]), ...keys.map(byKey)]) {
      const { results } = await service.batchCheckPermissions({
        checks: lacked.map((check) => ({ ...check, subject })),
      });
      const gained = lacked.filter((_, index) => results[index].result.value.allowed !== false);
      expect(gained, `${subject.kind.case} after ${after}`).toEqual([]);
    }
  }

  const attempts = attemptsOf(who, built, dice, keys);
  for (const _ of times(70, Number)) {
    const kind = dice.pick([...Object.keys(attempts), "grantAccess", "grantAccess", "shareResource"]);
    const outcome = await outcomeOf(attempts[kind]());
    outcomes.add(`${kind} ${outcome}`);
    if (outcome === "OK") await expectNoGain(kind);
  }
  // What was lent to them has ended, and so must all that they made of it.
  await advanceClock(HOUR);
  await expectNoGain("an hour");
});

test("those calls both succeeded and met each rule", () => {
  expect([...outcomes]).toEqual(
    expect.arrayContaining([
      ...["updateGroup", "addGroupMembers", "grantAccess", "shareResource", "createApiKey"].map((kind) => `${kind} OK`),
      "updateGroup ROLE_TOO_HIGH",
      "addGroupMembers SELF_OPERATION",
      "grantAccess GRANT_TOO_HIGH",
      "shareResource GRANT_TOO_HIGH",
      "createApiKey ROLE_TOO_HIGH",
    ]),
  );
});
