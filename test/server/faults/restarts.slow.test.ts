import { Code } from "@connectrpc/connect";
import { expect, test } from "vitest";
import { MIGRATIONS } from "../../../src/platform/db/migrate.js";
import { DEADLINE, repeat, startLoad } from "./load.js";
import { useReplicas } from "./replicas.js";

const t = useReplicas();

test("two replicas that start at once on an empty database share one schema and one signing key", async () => {
  const applied = await t.database.query("select name from migrations order by name");
  expect(applied).toEqual(MIGRATIONS.map(({ name }) => ({ name })));
  const keySets = await Promise.all(
    t.replicas.map(async ({ httpUrl }) => (await fetch(`${httpUrl}/.well-known/jwks.json`)).json()),
  );
  expect(keySets[0].keys).toHaveLength(1);
  expect(keySets[1]).toEqual(keySets[0]);
  for (const replica of [0, 1]) {
    const { account } = await t.on(replica, t.root.accessToken).accounts.getCurrentAccount({});
    expect(account.id).toBe(t.root.id);
  }
});

test("a rolling restart loses no call of a client that retries on the other replica, and repeats none", async () => {
  let retries = 0;
  const withRetry = (replica, call) =>
    call(replica).catch((error) => {
      if (error.code !== Code.Unavailable) throw error;
      retries++;
      return call(1 - replica);
    });
  const load = await startLoad(t, withRetry);
  // Unlike the load's, this command would take effect twice if a call that had committed were sent again.
  const batches = [];
  const stopCommands = repeat(4, 50, async (caller, turn) => {
    const batch = `${caller}.${turn}`;
    await withRetry((caller + turn) % 2, (replica) =>
      t.on(replica, t.root.accessToken).admin.createSignupCodes({ batch, count: 1 }, DEADLINE),
    );
    batches.push(batch);
  });

  for (const replica of [0, 1]) {
    expect(await t.replicas[replica].stop()).toBe(0);
    await t.start(replica);
    await load.flowing();
  }
  await stopCommands();
  await load.finish();
  const stored = await t.database.query("select batch from signup_codes");
  expect(stored.map(({ batch }) => batch).sort()).toEqual(batches.sort());
  expect(retries).toBeGreaterThan(0);
}, 300_000);
