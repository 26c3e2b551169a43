import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { outcomeOf, tally, times } from "../../support/failures.js";
import { newEmail, PASSWORD } from "../../support/people.js";
import { findProgram } from "../../support/programs.js";
import { startRedis } from "../../support/redis.js";
import { until } from "../../support/wait.js";
import { startLoad } from "./load.js";
import { newPerson } from "./people.js";
import { useReplicas } from "./replicas.js";

const TRIES = 5;

describe.skipIf(!findProgram("redis-server"))("Redis fails", { timeout: 300_000 }, () => {
  let redis: Awaited<ReturnType<typeof startRedis>>;
  const kill = () => redis?.process.kill("SIGKILL");
  process.once("exit", kill);
  afterAll(() => redis?.stop());
  const t = useReplicas(async () => {
    redis = await startRedis();
    return { env: { REDIS_URL: redis.hastyUrl, TENANTRY_LIMIT_MAIL_PER_EMAIL: "1/1h" } };
  });

  const login = (replica, email, password) => t.on(replica % 2).accounts.login({ email, password });
  const askForReset = (replica, email) => t.on(replica % 2).accounts.requestPasswordReset({ email });

  async function untilBothCountInRedis() {
    const counted = async () => (await redis.client.keys("tenantry:mail:*")).length;
    for (const replica of [0, 1]) {
      const before = await counted();
      const counts = async () => (await askForReset(replica, newEmail())) && (await counted()) > before;
      await until("a replica to count in Redis", counts, 90_000);
    }
  }

  // While Redis runs, a busy machine can make it look silent for a moment, and then PostgreSQL counts mails beside it.
  test.each([
    { fault: "emptied", counters: 2, begin: () => redis.client.flushall(), end() {} },
    {
      fault: "frozen",
      counters: 1,
      begin: () => redis.process.kill("SIGSTOP"),
      end: () => redis.process.kill("SIGCONT"),
    },
    {
      fault: "stopped",
      counters: 1,
      begin: () => redis.stop(),
      async end() {
        if (redis.process.signalCode) redis = await startRedis(redis.port);
      },
    },
  ])("$fault: checks, sign-in and mail go on, and limits apply across replicas", async ({ counters, begin, end }) => {
    const [load, locked, guessed, other] = await Promise.all([startLoad(t), ...times(3, () => newPerson(t))]);
    await untilBothCountInRedis();
    for (let turn = 0; turn < 2 * TRIES; turn++) await outcomeOf(login(turn, locked.email, "wrong"));
    onTestFinished(end);
    await begin();

    for (const replica of [0, 1]) {
      expect(await outcomeOf(login(replica, other.email, PASSWORD))).toBe("OK");
      expect(await outcomeOf(login(replica, locked.email, PASSWORD))).toBe("LOCKED_OUT");
    }
    const guesses = await tally(times(4 * TRIES, (turn) => login(turn, guessed.email, "wrong")));
    expect(guesses).toEqual({ WRONG_PASSWORD: TRIES, LOCKED_OUT: 3 * TRIES });
    const resets = await tally(times(6, (turn) => askForReset(turn, other.email)));
    expect(resets).toEqual({ OK: expect.any(Number), RATE_LIMITED: expect.any(Number) });
    expect(resets.OK).toBeLessThanOrEqual(counters);
    expect((await t.mail.next(other.email, 90_000)).link).toContain("reset-password");
    await load.flowing();

    await end();
    await untilBothCountInRedis();
    expect(await outcomeOf(login(0, guessed.email, PASSWORD))).toBe("LOCKED_OUT");
    await load.finish();
  });
});
