import { beforeAll, expect, test } from "vitest";
import { readModel } from "../../../src/policy/model/read-model.js";
import { runModelTests } from "../../../src/policy/model-tests/run-tests.js";
import { times } from "../../support/failures.js";
import { byId, byKey } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";
import { UNHURRIED } from "../../support/workspaces.js";
import { allPages } from "../checks/scene.js";
import { expectExactClosures } from "./closures.js";
import { castFor, diceOf, PERMISSIONS, randomWorld, refOf } from "./random-world.js";
import { isAllowed } from "./reference.js";

const SEEDS = times(Number(process.env.MODEL_SEEDS ?? 10), (index) => index + 1);
const ON_THE_WORKSPACE = ["report.export", "tenant.delete", "member.list"];

const t = useTenantry({ env: UNHURRIED });
let people;
let service;
beforeAll(async () => {
  ({ people, service } = await castFor(t));
});

/** The same workspace as a file for `tenantry model test`, which has no API keys. */
function testFileOf(world, questions) {
  const resources = Object.entries(world.resources);
  return JSON.stringify({
    custom_roles: world.customRoles,
    members: world.members,
    groups: world.groups,
    resources: Object.fromEntries(
      resources.map(([name, { creator, visibility, teamLevel, parent, inherit }]) => [
        name,
        { creator: world.members[creator] && creator, visibility, team_level: teamLevel || undefined, parent, inherit },
      ]),
    ),
    grants: resources.flatMap(([resource, { grants }]) =>
      Object.entries(grants).map(([holder, { level, until }]) => ({
        resource,
        [holder in world.groups ? "group" : "member"]: holder,
        level: level || undefined,
        expired: until <= Date.now(),
      })),
    ),
    checks: questions.map(({ who, permission, name, allowed }) => ({
      member: who,
      resource: name,
      [allowed ? "allow" : "deny"]: [permission],
    })),
  });
}

async function compare({ world, tenantId, ids, secrets }, { pick, some }) {
  const subjects = [...Object.keys(people), ...Object.keys(world.keys)];
  const subjectOf = (who) => (secrets[who] ? byKey(secrets[who]) : byId(people[who]));
  const about = (permission) => Object.keys(world.resources).filter((name) => permission.startsWith(refOf(name).type));
  const questions = subjects.flatMap((who) =>
    [
      ...ON_THE_WORKSPACE.map((permission) => ({ permission })),
      ...PERMISSIONS.flatMap((permission) => about(permission).map((name) => ({ permission, name }))),
    ].map(({ permission, name }) => ({ who, permission, name, allowed: isAllowed(world, who, permission, name) })),
  );
  const checkOf = ({ who, permission, name }) => ({
    subject: subjectOf(who),
    tenantId,
    permission,
    resourceId: name && refOf(name).id,
  });

  const { results } = await service.batchCheckPermissions({ checks: questions.map(checkOf) });
  expect(questions.filter(({ allowed }, index) => results[index].result.value.allowed !== allowed)).toEqual([]);
  const singles = some(questions, 0.04);
  const answers = await Promise.all(singles.map((question) => service.checkPermission(checkOf(question))));
  expect(singles.filter(({ allowed }, index) => answers[index].allowed !== allowed)).toEqual([]);

  const pageSize = pick([1, 2, 3]);
  for (const who of subjects) {
    const request = { subject: subjectOf(who), tenantId };
    const held = await service.listSubjectPermissions(request);
    expect(held.resourcePermissions).toEqual(PERMISSIONS.filter((permission) => isAllowed(world, who, permission)));
    expect(ON_THE_WORKSPACE.filter((one) => held.permissions.includes(one) !== isAllowed(world, who, one))).toEqual([]);
    const permission = pick(PERMISSIONS);
    const reached = about(permission).filter((name) => isAllowed(world, who, permission, name));
    expect(
      await allPages(service.listAccessibleResources, { ...request, permission, pageSize }, "resourceIds"),
    ).toEqual(reached.map((name) => refOf(name).id).sort());
  }
  for (const { permission, name } of times(5, () => pick(questions.filter((question) => question.name)))) {
    const request = { tenantId, permission, resourceId: refOf(name).id, pageSize: pageSize + 1 };
    const allowed = Object.keys(people).filter((who) => isAllowed(world, who, permission, name));
    expect(await allPages(service.listResourceAccounts, request, "accountIds")).toEqual(
      allowed.map((who) => ids[who]).sort(),
    );
  }

  const ofMembers = questions.filter(({ who }) => world.members[who]);
  const tested = runModelTests(readModel(JSON.stringify(world.model)), testFileOf(world, ofMembers));
  expect(tested).toHaveLength(ofMembers.length);
  expect(tested.filter(({ expected, allowed }) => expected !== allowed)).toEqual([]);
  await expectExactClosures(t);
  return questions.filter(({ who, name }) => name && who !== "owner");
}

test.each(SEEDS)("check, batch, the lists and model test agree with a naive evaluator, seed %i", async (seed) => {
  const dice = diceOf(seed);
  const built = await randomWorld(t, people, service, dice);
  await built.changes.key();
  const asked = [];
  for (const _ of times(3, Number)) {
    asked.push(...(await compare(built, dice)));
    const kinds = Object.keys(built.changes).filter((kind) => kind !== "key");
    for (const _ of times(10, Number)) await built.changes[dice.pick(kinds)]();
  }
  asked.push(...(await compare(built, dice)));
  // Agreement would mean little if one answer were rare.
  const share = asked.filter(({ allowed }) => allowed).length / asked.length;
  expect(Math.min(share, 1 - share)).toBeGreaterThan(0.05);
});
