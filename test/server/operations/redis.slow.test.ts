import { afterAll, describe, expect, test } from "vitest";
import { readSettings } from "../../../src/platform/config/settings.js";
import { createLogger } from "../../../src/platform/log.js";
import { openApp } from "../../../src/server/wiring/open-app.js";
import { outcomeOf, tally, times } from "../../support/failures.js";
import { newEmail } from "../../support/people.js";
import { untilMetric } from "../../support/probes.js";
import { findProgram } from "../../support/programs.js";
import { patiently } from "../../support/redis.js";
import { startCluster, startSentinel, startSingle } from "../../support/redis-topologies.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { freePort, until } from "../../support/wait.js";
import { rename } from "./calls.js";

const present = findProgram("redis-server");
const ONE_MAIL = { TENANTRY_LIMIT_MAIL_PER_EMAIL: "1/1h" };
const askForReset = (t, email) => t.anonymous.accounts.requestPasswordReset({ email });
const open = (t) => openApp(readSettings(t.environment), createLogger("silent", process.stderr));
const countersIn = async (nodes) => (await Promise.all(nodes.map(({ client }) => client.keys("tenantry:*")))).flat();

describe.skipIf(!present).each([
  ["one node", startSingle],
  ["Sentinel", startSentinel],
  ["Cluster", startCluster],
])("Redis as %s", (name, start) => {
  const parts = {};
  const t = useTenantry(async () => {
    parts.redis = await start();
    return { env: { ...ONE_MAIL, REDIS_URL: patiently(parts.redis.url) } };
  });
  afterAll(() => parts.redis.stop());

  async function expectWakeUp() {
    const other = await open(t);
    let woken = false;
    other.app.wakeups.listen("events", () => {
      woken = true;
    });
    await until("a wake-up", () => rename(t.root, newEmail()).then(() => woken));
    await other.close();
  }

  test("the first thing that a new replica counts goes to Redis", async () => {
    const fresh = await open(t);
    await fresh.app.limits.mailPerIp.take("192.0.2.1");
    await fresh.close();
    expect(await countersIn(parts.redis.masters)).toHaveLength(1);
    expect(await t.database.query("select from rate_limits where points > 0")).toEqual([]);
  });

  test("a limit holds across replicas", async () => {
    const other = await startTenantry({ beside: t, env: { ...ONE_MAIL, REDIS_URL: patiently(parts.redis.url) } });
    const email = newEmail();
    await Promise.all([t, other].map((server) => untilMetric(server, "tenantry_redis_up", 1)));
    const outcomes = await tally(times(10, (index) => askForReset(index % 2 ? t : other, email)));
    expect(outcomes).toEqual({ OK: 1, RATE_LIMITED: 9 });
    await other.stop();
  });

  test("a commit wakes another replica", expectWakeUp);

  test("while a node is frozen, commands are refused without a wait, and limits go on", async () => {
    const hasty = await startTenantry({ beside: t, env: { ...ONE_MAIL, REDIS_URL: parts.redis.url } });
    const other = await open(hasty);
    await untilMetric(hasty, "tenantry_redis_up", 1);
    await until("the other to connect", () => other.redis.up);
    const { process: frozen } = parts.redis.masters.at(-1);
    frozen.kill("SIGSTOP");
    try {
      await untilMetric(hasty, "tenantry_redis_up", 0);
      await until(
        "the other to notice",
        () => !other.redis.up && (name === "Cluster" || other.redis.commands.status !== "ready"),
      );
      const nextTurn = new Promise((resolve) => setImmediate(resolve, "waiting"));
      const refused = Promise.allSettled(times(20, (index) => other.redis.commands.del(`key-${index}`)));
      expect(await Promise.race([refused, nextTurn])).toMatchObject(times(20, () => ({ status: "rejected" })));
      const email = newEmail();
      expect(await tally(times(3, () => askForReset(hasty, email)))).toEqual({ OK: 1, RATE_LIMITED: 2 });
      await other.close();
    } finally {
      frozen.kill("SIGCONT");
    }
    await untilMetric(hasty, "tenantry_redis_up", 1);
    await hasty.stop();
  });

  test("with a longer timeout_ms, a pause of every node is waited out", async () => {
    const other = await open(t);
    await Promise.all(parts.redis.masters.map(({ client }) => client.call("client", "pause", 1000)));
    expect(await other.redis.commands.exists("key")).toBe(0);
    await other.close();
  });

  if (name !== "Sentinel") return;
  test("after a failover, counting and wake-ups move to the new master", async () => {
    const [replica, sentinel] = parts.redis.others;
    await until("the failover to start", () => sentinel.client.call("sentinel", "failover", "main").catch(() => false));
    // A sentinel that was stalled for two seconds does nothing for the next thirty.
    await until("the promotion", async () => (await replica.client.role())[0] === "master", 75_000);
    await parts.redis.masters[0].stop();
    await replica.client.flushall();
    async function countsThere() {
      await outcomeOf(askForReset(t, newEmail()));
      return (await countersIn([replica])).length > 0;
    }
    await until("a count there", countsThere, 75_000);
    await expectWakeUp();
  });
});

test.each(["redis://HOST", "redis+sentinel://HOST/main", "redis+cluster://HOST"])(
  "with nothing at %s, the service starts and counts in PostgreSQL",
  async (url) => {
    const t = await startTenantry({ env: { REDIS_URL: url.replace("HOST", `127.0.0.1:${await freePort()}`) } });
    await askForReset(t, newEmail());
    // One count for the email, one for the IP address.
    expect(await t.database.query("select points from rate_limits where points > 0")).toEqual([
      { points: 1 },
      { points: 1 },
    ]);
    await t.stop();
  },
);

test.each(["", "soon", "49", "60001", "100.5"])("timeout_ms=%s is refused", (value) => {
  expect(() => readSettings({ REDIS_URL: `redis://host?timeout_ms=${value}` })).toThrow(/^REDIS_URL .*timeout_ms/);
});
