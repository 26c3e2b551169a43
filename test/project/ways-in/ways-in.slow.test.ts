import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { DOCUMENTS } from "../../access/model/office.js";
import { useDirectories } from "../../integrations/scim/support.js";
import { byToken } from "../../support/people.js";
import { BY_PERSON, BY_WORKSPACE, join, oustFounder } from "./operations.js";
import { buildWorld } from "./world.js";

const companies = useDirectories({ TENANTRY_LIMIT_LOGIN_CODES: "100000/1m" });
const { t } = companies;
let service;
const RUNS = Number(process.env.WAYS_IN_RUNS ?? 8);

beforeAll(async () => {
  // The cast makes its owners by way of the role `normal`.
  await t.root.admin.applyModel({ source: `${DOCUMENTS}  normal:\n    permissions: [tenant.view]\n` });
  service = (await t.service("check", "resources")).permissions;
});

const OPERATIONS = { ...BY_WORKSPACE, ...BY_PERSON, join, oustFounder };
// Most operations need a listed person or a member, so those that make one come up more often. So do the richest others.
const OFTEN = [
  "sync",
  "sync",
  "sync",
  "signOn",
  "signOn",
  "join",
  "join",
  "rename",
  "rename",
  "share",
  "share",
  "demote",
];

const step = fc.record({
  name: fc.constantFrom(...Object.keys(OPERATIONS), ...OFTEN),
  person: fc.constantFrom(0, 0, 0, 1, 2),
  atEmployer: fc.constantFrom(true, true, true, false),
  choice: fc.nat(7),
});
// A run opens with some of these for its main person, since the faults lie where they meet.
const opening = fc
  .shuffledSubarray(["sync", "join", "signOn"], { minLength: 2 })
  .map((names) => names.map((name) => ({ name, person: 0, atEmployer: true, choice: 0 })));
const run = fc.tuple(opening, fc.array(step, { minLength: 25, maxLength: 25 })).map((parts) => parts.flat());

/** Someone who is out or demoted tries one of the things that they can do alone, and then signs on. */
async function tryToReturn(world, side, person, choice) {
  await [BY_PERSON.leave, BY_PERSON.close, BY_PERSON.leave, BY_PERSON.moveAccount][choice]?.(
    world,
    side,
    person,
    choice,
  );
  await BY_WORKSPACE.signOn(world, side, person);
}

async function play(world, { name, person: index, atEmployer, choice }) {
  const person = world.people[index];
  const side = world.sides.find((one) => (one === person.employer) === (name === "join" ? !atEmployer : atEmployer));
  const other = world.sides.find((one) => one !== side);
  const before = name in BY_WORKSPACE && (await world.stateOf(other));
  await OPERATIONS[name](world, side, person, choice);
  if (before) expect(await world.stateOf(other), "one workspace changes nothing of another").toEqual(before);

  const { employer } = person;
  if (employer.out.has(person) || employer.demoted.has(person)) await tryToReturn(world, employer, person, choice);
  for (const one of world.sides) {
    for (const someone of one.out) {
      expect(await world.rightsOf(someone, one, ["tenant.view"]), `${someone.name} stays out of ${one.name}`).toEqual(
        [],
      );
    }
    for (const someone of one.demoted) {
      expect(
        await world.rightsOf(someone, one, ["member.list"]),
        `${someone.name} stays a guest in ${one.name}`,
      ).toEqual([]);
    }
    if (one.founderIsOut) {
      expect(await world.answers(one, [byToken(one.founder)], ["tenant.view"]), "the founder stays out").toEqual([[]]);
    }
  }
}

test(
  "no sequence of operations lets one workspace reach another, a leaver return, or a share spread",
  async () => {
    const property = fc.asyncProperty(run, async (steps) => {
      const world = await buildWorld(companies, service);
      for (const [index, one] of steps.entries()) {
        await play(world, one).catch((error) => {
          throw Object.assign(error, { message: `At step ${index}, ${one.name}: ${error.message}` });
        });
      }
    });
    // Shrinking would build a new world for each try. The failing step and the seed are enough to replay a run.
    const seed = Number(process.env.WAYS_IN_SEED ?? 1);
    await fc.assert(property, { seed, numRuns: RUNS, unbiased: true, endOnFailure: true, includeErrorInReport: true });
  },
  60_000 * RUNS,
);
