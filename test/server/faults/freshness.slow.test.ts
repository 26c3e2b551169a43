import { expect, test } from "vitest";
import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import { describeFailure, times } from "../../support/failures.js";
import { byId } from "../../support/people.js";
import { repeat, startLoad } from "./load.js";
import { newOwner, newPerson } from "./people.js";
import { useReplicas } from "./replicas.js";
import { REVOCATIONS } from "./revocations.js";

const t = useReplicas();

/** The same people on each replica. */
async function scenesOnBoth() {
  const [owner, member, service] = await Promise.all([newOwner(t), newPerson(t), t.service("check", "resources")]);
  return times(2, (replica) => {
    const as = (credential?) => t.on(replica, credential);
    const here = (someone) => ({ ...someone, ...as(someone.accessToken ?? someone.secret) });
    const people = { root: here(t.root), owner: here(owner), member: here(member), service: here(service) };
    return { t, as, tenantId: owner.tenantId, ...people };
  });
}

async function playRound(kind, revoking, checking) {
  const granted = await kind.grant(revoking);
  const { tenantId, member, service } = checking;
  const request = { subject: byId(member), tenantId, permission: "tenant.view", ...kind.question, ...granted.question };
  const { permissions } = granted.asker ? checking.as(granted.asker) : service;
  const ask = () =>
    permissions.checkPermission(request).then(
      ({ allowed, reason }) => (allowed ? "allowed" : DecisionReason[reason]),
      (error) => describeFailure(error).reason,
    );
  expect(await ask()).toBe("allowed");

  // These keep queries for the same keys in flight, which a later check must not be answered from.
  const later = [];
  let revoked = false;
  const stopAsking = repeat(3, 0, async () => {
    const counts = revoked;
    const answer = await ask();
    if (counts) later.push(answer);
  });
  await kind.revoke(revoking, granted);
  revoked = true;
  later.push(await ask());
  await stopAsking();
  expect([...new Set(later)]).toEqual([kind.refusal]);
}

test("the rounds add up to a thousand", () => {
  expect(REVOCATIONS.reduce((sum, { rounds }) => sum + rounds, 0)).toBe(1000);
});

test.each(REVOCATIONS)(
  "the other replica refuses at once after $name, $rounds times",
  async (kind) => {
    const [load, scenes] = await Promise.all([startLoad(t), scenesOnBoth()]);
    await kind.prepare?.(scenes[0]);
    for (let round = 0; round < kind.rounds; round++) await playRound(kind, scenes[round % 2], scenes[(round + 1) % 2]);
    await load.finish();
  },
  300_000,
);
