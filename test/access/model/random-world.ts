import { timestampFromMs } from "@bufbuild/protobuf/wkt";
import { expect } from "vitest";
import { Visibility } from "../../../gen/tenantry/v1/permission_pb.js";
import { advanceClock, MINUTE } from "../../support/clock.js";
import { outcomeOf, times } from "../../support/failures.js";
import { groupHoldsGroup, liesIn } from "./reference.js";

export const TYPES = ["box", "note"];
const ACTIONS = ["view", "edit", "share", "delete"];
export const PERMISSIONS = TYPES.flatMap((type) => ACTIONS.map((action) => `${type}.${action}`));
const ROLES = ["first", "second", "third"];
const VISIBILITIES = ["only_me", "partial_members", "partial_members", "all_team_members"];

/** Seeded draws, by a linear congruential generator. */
export function diceOf(seed) {
  let state = seed * 7919;
  function next() {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  }
  const chance = (share) => next() < share;
  const pick = (items) => items[Math.floor(next() * items.length)];
  return { chance, pick, some: (items, share) => items.filter(() => chance(share)) };
}

/** Every model has the same names, so that any can replace any other. `always` are permissions of every role. */
function randomModel({ chance, pick, some }, always = []) {
  const mapOf = (keys, value) => Object.fromEntries(keys.map((key) => [key, value()]));
  const reach = () => pick(["all", "created", "shared", "shared"]);
  const level = () => [...new Set([pick(ACTIONS), ...some(ACTIONS, 0.4)])];
  const type = (levels) => ({
    actions: ACTIONS,
    parents: TYPES,
    levels: mapOf(levels, level),
    reach: mapOf(some(ACTIONS, 0.15), reach),
    default_visibility: pick(VISIBILITIES),
  });
  const patterns = [...PERMISSIONS, "box.*", "note.*"];
  const role = () => ({
    permissions: [...always, ...some([...patterns, "report.export"], 0.5), ...some(["*"], 0.1)],
    reach: mapOf(some([...patterns, "*"], 0.15), reach),
    guest: chance(0.3),
  });
  return {
    types: { box: type(["low", "high", "odd"]), note: type(["low", "high"]) },
    permissions: ["report.export"],
    roles: mapOf(ROLES, role),
  };
}

function openIfPrivate(resource, named) {
  if (resource.visibility !== "only_me") return;
  resource.visibility = "partial_members";
  resource.grants = Object.fromEntries(Object.entries(resource.grants).filter(([holder]) => named.includes(holder)));
  if (resource.parent) resource.inherit = false;
}

export const refOf = (name) => ({ type: name.split("/")[0], id: name.split("/")[1] });
export const wireVisibility = (name) => name && Visibility[name.toUpperCase()];

/**
 * A new workspace that is changed through the API, with a plain description that is kept beside it. `people` has
 * `owner` and the others by name.
 */
export async function randomWorld(t, people, service, dice, always = []) {
  const { chance, pick, some } = dice;
  const { owner } = people;
  const tenantId = (await owner.tenants.createTenant({ name: "Random" })).tenant.id;
  const world = { model: undefined, members: { owner: "owner" }, customRoles: {}, groups: {}, resources: {}, keys: {} };
  const ids = Object.fromEntries(Object.entries(people).map(([name, { id }]) => [name, id]));
  const secrets = {};
  const roles = [...ROLES, "custom"];
  const keyOf = (name) => ({ tenantId, ...refOf(name) });
  const any = (things) => pick(Object.keys(things));
  const levelOn = (name) => pick(["", ...Object.keys(world.model.types[refOf(name).type].levels)]);
  const holderOf = (name) => (name in world.groups ? { groupId: ids[name] } : { accountId: ids[name] });
  let count = 0;

  const changes = {
    async model() {
      world.model = randomModel(dice, always);
      await t.root.admin.applyModel({ source: JSON.stringify(world.model) });
    },
    async join(name = pick(Object.keys(people).slice(1))) {
      const request = { tenantId, accountId: ids[name], role: pick(roles) };
      if (!world.members[name]) await t.root.admin.addTenantMember(request);
      else if (world.members[name] !== request.role) await owner.tenants.updateMemberRole(request);
      world.members[name] = request.role;
    },
    async leave(name = any(world.members)) {
      if (name === "owner") return;
      await owner.tenants.removeMember({ tenantId, accountId: ids[name] });
      delete world.members[name];
      for (const group of Object.values(world.groups)) group.members = group.members.filter((one) => one !== name);
      for (const resource of Object.values(world.resources)) {
        delete resource.grants[name];
        if (resource.creator === name) resource.creator = "owner";
      }
    },
    async group(name = `group${count++}`) {
      world.groups[name] = { members: [], groups: [], roles: some(roles, 0.12) };
      ids[name] = (await owner.tenants.createGroup({ tenantId, name, roles: world.groups[name].roles })).group.id;
    },
    async groupRoles(name = any(world.groups)) {
      world.groups[name].roles = some(roles, 0.2);
      await owner.tenants.updateGroup({ tenantId, groupId: ids[name], roles: { roles: world.groups[name].roles } });
    },
    async deleteGroup(name = any(world.groups)) {
      await owner.tenants.deleteGroup({ tenantId, groupId: ids[name] });
      delete world.groups[name];
      for (const group of Object.values(world.groups)) group.groups = group.groups.filter((one) => one !== name);
      for (const resource of Object.values(world.resources)) delete resource.grants[name];
      await changes.group();
    },
    async enter(name = any(world.groups), inner = any(chance(0.5) ? world.groups : world.members)) {
      const kind = inner in world.groups ? "groups" : "members";
      const request = { tenantId, groupId: ids[name], [kind === "groups" ? "groupIds" : "accountIds"]: [ids[inner]] };
      const cycle = kind === "groups" && groupHoldsGroup(world, inner, name);
      expect(await outcomeOf(owner.tenants.addGroupMembers(request))).toBe(cycle ? "CYCLE_FOUND" : "OK");
      if (!cycle) world.groups[name][kind] = [...new Set([...world.groups[name][kind], inner])];
    },
    async exit(name = any(world.groups)) {
      const group = world.groups[name];
      const [members, groups] = [some(group.members, 0.5), some(group.groups, 0.5)];
      const idsOf = (names) => names.map((one) => ids[one]);
      await owner.tenants.removeGroupMembers({
        tenantId,
        groupId: ids[name],
        accountIds: idsOf(members),
        groupIds: idsOf(groups),
      });
      group.members = group.members.filter((one) => !members.includes(one));
      group.groups = group.groups.filter((one) => !groups.includes(one));
    },
    async register(name = `${pick(TYPES)}/${pick(["a", "B", "é"])}${count++}`) {
      const parent = chance(0.8) ? any(world.resources) : undefined;
      const stated = chance(0.4) ? pick(VISIBILITIES) : undefined;
      const creator = any({ ...world.members, ...world.keys });
      const resource = { creator, parent, inherit: chance(0.9), teamLevel: levelOn(name) };
      await service.registerResource({
        ...keyOf(name),
        ...resource,
        creatorId: ids[creator],
        parent: parent && refOf(parent),
        visibility: wireVisibility(stated),
      });
      const visibility =
        stated ?? (parent ? "partial_members" : world.model.types[refOf(name).type].default_visibility);
      world.resources[name] = { ...resource, visibility, grants: {} };
    },
    async move(name = any(world.resources), parent = chance(0.85) ? any(world.resources) : undefined) {
      const cycle = liesIn(world, parent, name);
      const moved = service.updateResource({ ...keyOf(name), parent: parent ? refOf(parent) : {} });
      expect(await outcomeOf(moved)).toBe(cycle ? "CYCLE_FOUND" : "OK");
      if (!cycle) world.resources[name].parent = parent;
    },
    async update(name = any(world.resources)) {
      const update = { visibility: pick(VISIBILITIES), inherit: chance(0.8), teamLevel: levelOn(name) };
      await service.updateResource({ ...keyOf(name), ...update, visibility: wireVisibility(update.visibility) });
      Object.assign(world.resources[name], update);
    },
    async remove(name = any(world.resources)) {
      await service.deleteResource({ ...keyOf(name), recursive: true });
      const gone = Object.keys(world.resources).filter((one) => liesIn(world, one, name));
      for (const one of gone) delete world.resources[one];
      for (const _ of gone) await changes.register();
    },
    async grant(name = any(world.resources), holder = any(chance(0.6) ? world.groups : world.members)) {
      const grant = { level: levelOn(name), until: chance(0.3) ? Date.now() + 59 * MINUTE : undefined };
      const expiresAt = grant.until && timestampFromMs(grant.until);
      await service.grantAccess({ ...keyOf(name), grants: [{ ...holderOf(holder), level: grant.level, expiresAt }] });
      const resource = world.resources[name];
      openIfPrivate(resource, []);
      resource.grants[holder] = grant;
    },
    async revoke(name = any(world.resources), holder = any(world.resources[name].grants)) {
      if (!holder) return;
      await service.revokeAccess({ ...keyOf(name), grants: [holderOf(holder)] });
      delete world.resources[name].grants[holder];
    },
    async share(name = any(world.resources), members = some(Object.keys(world.members), 0.4)) {
      const accountIds = members.map((member) => ids[member]);
      await service.shareResource({ ...keyOf(name), visibility: Visibility.PARTIAL_MEMBERS, accountIds });
      openIfPrivate(world.resources[name], members);
      const { grants } = Object.assign(world.resources[name], { visibility: "partial_members" });
      for (const member of Object.keys(world.members)) {
        if (!members.includes(member)) delete grants[member];
        else if (!grants[member] || grants[member].until <= Date.now()) grants[member] = { level: "" };
      }
    },
    async key(name = `key${count++}`) {
      const key = { permissions: [pick(PERMISSIONS), ...some(PERMISSIONS, 0.5)], listed: [any(world.resources)] };
      const { apiKey, secret } = await owner.permissions.createApiKey({
        tenantId,
        name,
        ...key,
        resources: key.listed.map(refOf),
      });
      [world.keys[name], ids[name], secrets[name]] = [key, apiKey.id, secret];
    },
    wait: () => advanceClock(60 * MINUTE),
  };

  await changes.model();
  world.customRoles.custom = [...always, ...some(PERMISSIONS, 0.7)];
  await owner.permissions.createRole({
    tenantId,
    key: "custom",
    name: "Custom",
    permissions: world.customRoles.custom,
  });
  for (const name of Object.keys(people).slice(1)) await changes.join(name);
  for (const [change, repeats] of Object.entries({ group: 4, enter: 8, register: 10, grant: 8 })) {
    for (const _ of times(repeats, Number)) await changes[change]();
  }
  return { world, tenantId, ids, secrets, changes, roles, levelOn, holderOf };
}

/** The owner and four others, made while the default model still has the roles that the harness invites to. */
export async function castFor(t) {
  const names = ["owner", "one", "two", "three", "four"];
  const people = Object.fromEntries(await Promise.all(names.map(async (name) => [name, await t.loner()])));
  return { people, service: (await t.service("check", "resources")).permissions };
}
