import { afterAll, beforeEach, expect, test, vi } from "vitest";
import * as argon2 from "../../../src/identity/accounts/argon2.js";
import { flowsOf, NEW_PASSWORD, otherThan } from "../../identity/accounts/flows.js";
import { advanceClock, HOUR, MINUTE } from "../../support/clock.js";
import { failureOf, outcomeOf, tally, times } from "../../support/failures.js";
import { newEmail, PASSWORD } from "../../support/people.js";
import { startRedis } from "../../support/redis.js";
import { useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";

/** The refusal says when to retry: within the window, less the time that the test has taken. */
async function expectRefusal(call, reason, windowMs) {
  const { retryAfterSeconds, ...refusal } = await failureOf(call);
  expect(refusal).toMatchObject({ code: "ResourceExhausted", reason });
  expect(retryAfterSeconds).toBeLessThanOrEqual(windowMs / 1000);
  expect(retryAfterSeconds).toBeGreaterThan(windowMs / 1000 - 50);
}

/** The tests that must hold on two replicas, whether `store` is "PostgreSQL" or "Redis". */
export function testLimits(store) {
  // The real hashing, watched: its calls are the guesses that were really tried.
  const verify = vi.spyOn(argon2, "verify");
  let redis;
  afterAll(() => redis?.stop());
  const env = () => ({
    TENANTRY_REGISTRATION: "true",
    TENANTRY_CODE_LOGIN: "true",
    TENANTRY_ACCESS_TOKEN_LIFETIME: "30d",
    // Empty, for the default in place of the harness's.
    TENANTRY_LIMIT_MAIL_PER_IP: "",
    TENANTRY_LIMIT_INVITATIONS: "11/1h",
    TENANTRY_TRUSTED_PROXIES: "127.0.0.1",
    ...(redis && { REDIS_URL: redis.url }),
  });
  const t = useTenantry(async () => {
    if (store === "Redis") redis = await startRedis();
    return { env: env() };
  });
  const replica = useTenantry(() => ({ beside: t, env: env() }));
  const flows = flowsOf(t);
  const on = (index, token?, headers?) => (index % 2 ? t : replica).as(token, headers);
  const login = (index, email, password) => on(index).accounts.login({ email, password });
  const pass = async (milliseconds) => {
    await t.mailSent();
    await advanceClock(milliseconds);
  };
  // Each test starts with this IP's allowance whole.
  beforeEach(() => pass(MINUTE));

  test("the counts of mails are in that store", async () => {
    await until("a count in the store", async () => {
      await t.anonymous.accounts.requestPasswordReset({ email: newEmail() });
      const keys = redis ? redis.client.keys("*") : t.database.query("select key from rate_limits");
      return JSON.stringify(await keys).includes("tenantry:mail:");
    });
  });

  test.each(["registered", "unknown"])(
    "of 50 parallel wrong passwords for an email that is %s, 5 are tried",
    async (kind) => {
      const { email, id = "" } = kind === "registered" ? await flows.register() : { email: newEmail() };
      verify.mockClear();
      const guesses = times(50, (index) =>
        login(index, index % 3 ? email : email.toUpperCase(), `wrong horse ${index}`),
      );
      expect(await tally(guesses)).toEqual({ WRONG_PASSWORD: 5, LOCKED_OUT: 45 });
      await expectRefusal(login(0, email, PASSWORD), "LOCKED_OUT", HOUR);
      expect(verify).toHaveBeenCalledTimes(5);
      expect(await flows.events("auth.locked_out", id)).toHaveLength(1);
    },
  );

  test("a wrong password and its lockout are recorded, also once the caller's deadline has passed", async () => {
    const { email, id } = await flows.register();
    await tally(times(4, (index) => login(index, email, "wrong horse 1")));
    verify.mockImplementationOnce(() => advanceClock(MINUTE).then(() => false));
    await failureOf(on(0).accounts.login({ email, password: "wrong horse 1" }, { timeoutMs: MINUTE / 2 }));
    expect(await flows.events("auth.failed", id)).toHaveLength(5);
    expect(await flows.events("auth.locked_out", id)).toHaveLength(1);
  });

  test("the lock lasts an hour from the fifth wrong password", async () => {
    const { email } = await flows.register();
    await tally(times(4, (index) => login(index, email, "wrong horse 1")));
    await pass(50 * MINUTE);
    expect(await outcomeOf(login(0, email, "wrong horse 1"))).toBe("WRONG_PASSWORD");
    await pass(59 * MINUTE);
    await expectRefusal(login(1, email, PASSWORD), "LOCKED_OUT", MINUTE);
    await pass(MINUTE);
    expect(await outcomeOf(login(0, email, PASSWORD))).toBe("OK");
  });

  test("right passwords clear the count and never lock, however many come at once", async () => {
    const { email } = await flows.register();
    await tally(times(4, (index) => login(index, email, "wrong horse 1")));
    expect(await outcomeOf(login(0, email, PASSWORD))).toBe("OK");
    expect(await tally(times(12, (index) => login(index, email, PASSWORD)))).toEqual({ OK: 12 });
    expect(await tally(times(5, (index) => login(index, email, "wrong horse 1")))).toEqual({ WRONG_PASSWORD: 5 });
  });

  test("a reset lifts the lock, and the new password works at once", async () => {
    const ana = await flows.register();
    expect(await tally(times(7, (index) => login(index, ana.email, "wrong horse 1")))).toMatchObject({ LOCKED_OUT: 2 });
    await on(0).accounts.resetPassword({ ...(await flows.reset(ana)), newPassword: NEW_PASSWORD });
    expect(await tally(times(2, (index) => login(index, ana.email, NEW_PASSWORD)))).toEqual({ OK: 2 });
  });

  test("5 wrong codes lock one purpose of one email for an hour, and a new code does not reset the count", async () => {
    const [ana, ben] = [await flows.register(), await flows.register()];
    const guess = (count, { token, code }) =>
      tally(times(count, (index) => on(index).accounts.loginWithCode({ token, code: otherThan(code) })));
    expect(await guess(3, await flows.loginCode(ana))).toEqual({ WRONG_CODE: 3 });
    const newer = await flows.loginCode(ana);
    expect(await guess(30, newer)).toEqual({ WRONG_CODE: 2, LOCKED_OUT: 28 });
    await expectRefusal(on(0).accounts.loginWithCode(newer), "LOCKED_OUT", HOUR);

    expect(await outcomeOf(on(0).accounts.loginWithCode(await flows.loginCode(ben)))).toBe("OK");
    expect(await outcomeOf(flows.newEmailCode(ana))).toBe("OK");
    expect(await outcomeOf(login(0, ana.email, PASSWORD))).toBe("OK");
    await pass(HOUR);
    expect(await outcomeOf(on(1).accounts.loginWithCode(await flows.loginCode(ana)))).toBe("OK");
  });

  test.each([
    ["reset", 1, MINUTE, ({ accounts }, email) => accounts.requestPasswordReset({ email })],
    ["registration", 1, MINUTE, ({ accounts }, email) => accounts.startRegistration({ email })],
    ["transfer", 1, MINUTE, ({ tenants }) => tenants.startOwnershipTransfer({})],
    ["email change", 1, MINUTE, ({ accounts }) => accounts.startEmailChange({})],
    ["closure", 1, MINUTE, ({ accounts }) => accounts.startAccountClosure({})],
    ["sign-in code", 3, 5 * MINUTE, ({ accounts }, email) => accounts.requestLoginCode({ email })],
  ])("%s mail to one address: %i in %i ms", async (_, allowed, windowMs, send) => {
    const { email, accessToken } = await flows.register();
    await pass(MINUTE);
    const call = (index) => send(on(index, accessToken), index % 3 ? email : ` ${email.toUpperCase()}`);
    expect(await tally(times(10, call))).toEqual({ OK: allowed, RATE_LIMITED: 10 - allowed });
    await expectRefusal(call(0), "RATE_LIMITED", windowMs);
    await pass(windowMs);
    // The first was the code that registered it.
    expect(t.mail.to(email)).toHaveLength(1 + allowed);
    expect(await outcomeOf(call(1))).toBe("OK");
  });

  test("50 mail-sending calls a minute per client IP, of whatever kind", async () => {
    const from = (ip, index = 0) => on(index, t.root.accessToken, { "x-forwarded-for": ip });
    const ask = (ip, index = 0) =>
      from(ip, index).accounts[index % 3 ? "requestPasswordReset" : "requestLoginCode"]({ email: newEmail() });
    expect(await tally(times(60, (index) => ask("203.0.113.1", index)))).toEqual({ OK: 50, RATE_LIMITED: 10 });
    const invite = from("203.0.113.1").tenants.inviteMembers({ emails: [newEmail()], role: "normal" });
    await expectRefusal(invite, "RATE_LIMITED", MINUTE);
    expect(await outcomeOf(ask("203.0.113.2"))).toBe("OK");
    await pass(MINUTE);
    expect(await outcomeOf(ask("203.0.113.1"))).toBe("OK");
  });

  test("100 invitations a call, and so many an hour per workspace", async () => {
    const [ana, ben] = [await flows.register(), await flows.register()];
    const invite = ({ accessToken }, count, index = 0) =>
      on(index, accessToken).tenants.inviteMembers({ emails: times(count, () => newEmail()), role: "normal" });
    expect(await failureOf(invite(ana, 101))).toMatchObject({ reason: "INVALID_FIELD", field: "emails" });
    expect(await tally(times(7, (index) => invite(ana, 2, index)))).toEqual({ OK: 5, RATE_LIMITED: 2 });
    expect(await outcomeOf(invite(ana, 1))).toBe("OK");
    await expectRefusal(invite(ana, 1), "RATE_LIMITED", HOUR);
    expect(await outcomeOf(invite(ben, 1))).toBe("OK");
    await pass(HOUR);
    expect(await outcomeOf(invite(ana, 11))).toBe("OK");
  });

  test("counts survive the rollback of the call's transaction", async () => {
    const { email } = await flows.register();
    await t.database.query(`
      create function disk_full() returns trigger language plpgsql as $$ begin raise disk_full; end $$;
      create trigger disk_full before insert on events for each row execute function disk_full()`);
    const calls = [
      on(0).accounts.requestPasswordReset({ email }),
      ...times(5, (index) => login(index, email, "wrong horse 1")),
    ];
    const outcomes = await tally(calls);
    await t.database.query("drop function disk_full cascade");
    expect(outcomes).toEqual({ DATABASE_UNAVAILABLE: 6 });
    expect(await outcomeOf(on(1).accounts.requestPasswordReset({ email }))).toBe("RATE_LIMITED");
    expect(await outcomeOf(login(1, email, PASSWORD))).toBe("LOCKED_OUT");
    await t.mailSent();
    expect(t.mail.to(email)).toHaveLength(1);
  });

  if (store === "Redis") {
    test("emptying Redis gives no extra guess", async () => {
      const email = newEmail();
      await tally(times(4, (index) => login(index, email, "wrong horse 1")));
      await redis.client.flushall();
      const guesses = times(6, (index) => login(index, email, "wrong horse 1"));
      expect(await tally(guesses)).toEqual({ WRONG_PASSWORD: 1, LOCKED_OUT: 5 });
    });

    test("a lock outlasts the loss of Redis, and counting goes on without it", async () => {
      const [locked, other] = [newEmail(), newEmail()];
      await tally(times(5, (index) => login(index, locked, "wrong horse 1")));
      await redis.stop();
      expect(await outcomeOf(login(0, locked, PASSWORD))).toBe("LOCKED_OUT");
      const guesses = times(10, (index) => login(index, other, "wrong horse 1"));
      expect(await tally(guesses)).toEqual({ WRONG_PASSWORD: 5, LOCKED_OUT: 5 });
      const requests = times(4, (index) => on(index).accounts.requestPasswordReset({ email: other }));
      expect(await tally(requests)).toEqual({ OK: 1, RATE_LIMITED: 3 });
    });
  }
}
