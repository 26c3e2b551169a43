import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { SystemRole } from "../../../gen/tenantry/v1/account_pb.js";
import { readSettings } from "../../../src/platform/config/settings.js";
import { openRelease, RELEASES } from "../../project/release/recorded.js";
import { browserOf } from "../../support/browser.js";
import { advanceClock, DAY, HOUR, MINUTE } from "../../support/clock.js";
import { failureOf, outcomeOf, tally, times } from "../../support/failures.js";
import { newEmail, PASSWORD, SETUP_TOKEN } from "../../support/people.js";
import { runCli } from "../../support/process.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { githubUser, startGithub } from "../oauth/github-stand-in.js";
import { linkAt, signInAt } from "../oauth/loopback.js";
import { flowsOf, NEW_PASSWORD, OPEN, otherThan } from "./flows.js";

const github = await startGithub();
afterAll(github.stop);

const env = { ...OPEN, ...github.env, TENANTRY_TRUSTED_PROXIES: "127.0.0.1" };
const t = useTenantry({ env });
const flows = flowsOf(t);
const login = (client, { email }, password = PASSWORD) => client.accounts.login({ email, password });
const onDevice = ({ deviceToken }, server = t) => server.as(undefined, { "x-device-token": deviceToken });
async function lockOut(person, client = t.anonymous) {
  expect(await tally(times(6, () => login(client, person, "wrong")))).toEqual({ WRONG_PASSWORD: 5, LOCKED_OUT: 1 });
}

describe("guesses from one address", () => {
  const strict = { ...env, TENANTRY_LIMIT_WRONG_PASSWORDS_PER_IP: "4/1m" };
  const one = useTenantry(() => ({ env: strict, beside: t }));
  const two = useTenantry(() => ({ env: strict, beside: t }));
  const from = (ip, server = one) => server.as(undefined, { "x-forwarded-for": ip });

  test("are limited over emails, replicas and an IPv6 /64, and spare other networks and known devices", async () => {
    const ana = await flows.register();
    const spray = times(10, (index) =>
      login(from(`2001:db8:0:1::${index + 1}`, [one, two][index % 2]), { email: newEmail() }),
    );
    expect(await tally(spray)).toEqual({ WRONG_PASSWORD: 4, RATE_LIMITED: 6 });
    expect(await outcomeOf(login(from("2001:db8:0:1::ff"), ana))).toBe("RATE_LIMITED");
    expect(await outcomeOf(login(from("2001:db8:0:2::1"), ana))).toBe("OK");
    const known = one.as(undefined, { "x-forwarded-for": "2001:db8:0:1::ff", "x-device-token": ana.deviceToken });
    expect(await outcomeOf(login(known, ana))).toBe("OK");
    await advanceClock(MINUTE);
    expect(await outcomeOf(login(from("2001:db8:0:1::ff"), ana))).toBe("OK");
  });

  test("right passwords neither use the limit up, even in a burst, nor clear it", async () => {
    const [ana, client] = [await flows.register(), from("192.0.2.1")];
    expect(await tally(times(3, () => login(client, { email: newEmail() })))).toEqual({ WRONG_PASSWORD: 3 });
    expect(await tally(times(8, () => login(client, ana)))).toEqual({ OK: 8 });
    expect(await tally(times(3, () => login(client, { email: newEmail() })))).toEqual({
      WRONG_PASSWORD: 1,
      RATE_LIMITED: 2,
    });
  });

  test("at the setup token are limited too", async () => {
    const fresh = await startTenantry({ env: strict, setUp: false });
    onTestFinished(fresh.stop);
    const setUp = (ip, setupToken, password = PASSWORD) =>
      from(ip, fresh).accounts.setup({ setupToken, email: "root@example.com", name: "Root", password });
    expect(await tally(times(6, () => setUp("192.0.2.1", "wrong")))).toEqual({
      SETUP_TOKEN_INVALID: 4,
      RATE_LIMITED: 2,
    });
    expect(await outcomeOf(setUp("192.0.2.1", SETUP_TOKEN))).toBe("RATE_LIMITED");
    expect(await outcomeOf(setUp("192.0.2.2", SETUP_TOKEN, "password1"))).toBe("PASSWORD_TOO_COMMON");
    expect(await outcomeOf(setUp("192.0.2.2", SETUP_TOKEN))).toBe("OK");
  });
});

describe("a stranger's lockout", () => {
  test("spares a client that has signed in before, which has five tries of its own", async () => {
    const [ana, bo] = [await flows.register(), await flows.register()];
    const laptop = await t.login(ana.email);
    await lockOut(ana);
    expect((await login(onDevice(ana), ana)).result.value.deviceToken).toBe(ana.deviceToken);
    for (const client of [t.anonymous, onDevice(bo), onDevice({ deviceToken: "made-up" })]) {
      expect(await outcomeOf(login(client, ana))).toBe("LOCKED_OUT");
    }
    await lockOut(ana, onDevice(ana));
    expect(await outcomeOf(login(onDevice(laptop), ana))).toBe("OK");
    await t.root.admin.liftLockout({ accountId: ana.id });
    expect(await outcomeOf(login(onDevice(ana), ana))).toBe("OK");
  });

  test("spares a browser, whose cookie outlasts signing out", async () => {
    const [ana, browser] = [await flows.register(), browserOf(t.httpUrl)];
    await browser.accounts.login({ email: ana.email, password: PASSWORD, useCookies: true });
    await browser.accounts.logout({});
    expect([...browser.cookies.values()]).toMatchObject([
      { name: "__Host-tenantry_device", httpOnly: true, secure: true },
    ]);
    await lockOut(ana);
    expect(await outcomeOf(login(browser, ana))).toBe("OK");
  });

  test("is lifted by a sign-in with a mailed code", async () => {
    const ana = await flows.register();
    await lockOut(ana);
    await t.anonymous.accounts.loginWithCode(await flows.loginCode(ana));
    expect(await outcomeOf(login(t.anonymous, ana))).toBe("OK");
  });

  test("after a reset spares only the device that made it", async () => {
    const ana = await flows.register();
    const thief = await t.login(ana.email);
    await onDevice(ana).accounts.resetPassword({ token: (await flows.reset(ana)).token, newPassword: NEW_PASSWORD });
    await lockOut(ana);
    expect(await outcomeOf(login(onDevice(thief), ana, NEW_PASSWORD))).toBe("LOCKED_OUT");
    expect(await outcomeOf(login(onDevice(ana), ana, NEW_PASSWORD))).toBe("OK");
  });
});

describe("a new install", () => {
  test("refuses a common password or the email wherever a password is set", async () => {
    const ana = await flows.register({ email: "ana.lee.1990@example.com" });
    const [reset, registration] = [await flows.reset(ana), await flows.registration(newEmail())];
    const invitation = await flows.invitation(t.root, newEmail());
    const password = "Passw0rd";
    const change = (newPassword) => ana.accounts.changePassword({ currentPassword: PASSWORD, newPassword });
    const calls = [
      ...[password, "ｑｗｅｒｔｙ１２３", "Ana.Lee.1990@example.com", "ana.lee.1990"].map(change),
      t.anonymous.accounts.resetPassword({ token: reset.token, newPassword: password }),
      t.anonymous.accounts.completeRegistration({ ...registration, name: "Bo", password }),
      t.anonymous.tenants.acceptInvitation({ token: invitation.token, name: "Bo", password }),
      t.root.admin.createAccount({ email: newEmail(), name: "Bo", password }),
    ];
    expect(await tally(calls)).toEqual({ PASSWORD_TOO_COMMON: 8 });
    expect(await failureOf(change(password))).toMatchObject({ code: "InvalidArgument", field: "new_password" });
    const cli = await runCli(["reset-password", "--email", ana.email], { env: t.environment, input: password });
    expect(cli.stderr).toContain("most common passwords");
    expect(await outcomeOf(t.anonymous.accounts.resetPassword({ token: reset.token, newPassword: NEW_PASSWORD }))).toBe(
      "OK",
    );
  });

  test("asks for fresh proof before a provider or a first password is added, and mails a notice of each", async () => {
    const { account } = await t.root.admin.createAccount({ email: newEmail(), name: "Ana" });
    const { result } = await t.anonymous.accounts.loginWithCode(await flows.loginCode(account));
    const ana = t.as(result.value.accessToken);
    const link = () => linkAt(ana, "github", github, githubUser(newEmail()));
    const setPassword = () => ana.accounts.changePassword({ newPassword: PASSWORD });
    await advanceClock(5 * MINUTE);
    expect(await tally([link(), setPassword()])).toEqual({ FRESH_PROOF_REQUIRED: 2 });
    const { token, code } = await flows.mailed(account.email, () =>
      ana.accounts.startReauthentication({ mailCode: true }),
    );
    await ana.accounts.reauthenticate({ token, proof: { case: "mailedCode", value: code } });
    expect((await flows.mailed(account.email, link)).mail.subject).toContain("sign-in provider was linked");
    expect((await flows.mailed(account.email, setPassword)).mail.subject).toContain("password was changed");
  });

  test("also mails the notice when a provider links itself by the email", async () => {
    const { email } = await flows.register();
    expect((await flows.mailed(email, () => signInAt(t, "github", github, githubUser(email)))).mail.text).toContain(
      "github",
    );
  });
});

test("an install of 0.1.0 has neither rule until it sets them", async () => {
  const old = await openRelease(RELEASES["0.1.0"], github.env);
  onTestFinished(old.stop);
  const settings = {
    ...RELEASES["0.1.0"].scene.settings,
    ...github.env,
    TENANTRY_FRESH_PROOF: "true",
    TENANTRY_REFUSE_COMMON_PASSWORDS: "true",
  };
  const strict = await startTenantry({ beside: old, setUp: false, env: settings });
  onTestFinished(strict.stop);
  const [{ email }] = await old.database.query("select email from accounts where system_role = 'super_admin'");
  const { accessToken } = await old.login(email, RELEASES["0.1.0"].scene.password);
  await advanceClock(5 * MINUTE);
  const outcomesAt = async ({ accounts }) => [
    await outcomeOf(accounts.startOAuthLink({ provider: "github" })),
    await outcomeOf(
      accounts.changePassword({ currentPassword: RELEASES["0.1.0"].scene.password, newPassword: "password1" }),
    ),
  ];
  expect(await outcomesAt(strict.as(accessToken))).toEqual(["FRESH_PROOF_REQUIRED", "PASSWORD_TOO_COMMON"]);
  expect(await outcomesAt(old.as(accessToken))).toEqual(["OK", "OK"]);
});

test("only a super admin's invitation claims a pending super admin", async () => {
  const { account } = await t.root.admin.createAccount({ email: newEmail(), name: "Ana" });
  await t.root.admin.setSystemRole({ accountId: account.id, systemRole: SystemRole.SUPER_ADMIN });
  const accept = ({ token }) =>
    outcomeOf(t.anonymous.tenants.acceptInvitation({ token, name: "Ana", password: PASSWORD }));
  const unrelated = await flows.invitation(await flows.register(), account.email);
  expect((await t.anonymous.tenants.getInvitation(unrelated)).signInRequired).toBe(true);
  expect(await accept(unrelated)).toBe("SIGN_IN_REQUIRED");
  expect(await accept(await flows.invitation(t.root, account.email))).toBe("OK");
});

describe("guesses at mailed codes", () => {
  test("stay under 0.1% a year with the default, over the two budgets that guard one address", () => {
    const { count, windowMs } = readSettings({}).wrongCodesOverDays;
    expect((2 * count * (Math.ceil((365 * DAY) / windowMs) + 1)) / 1_000_000).toBeLessThan(0.001);
  });

  test("stop at thirty in thirty days, whatever is right in between, and spare a known device", async () => {
    const ana = await flows.register();
    const attempt = async (client = t.anonymous) =>
      outcomeOf(client.accounts.loginWithCode(await flows.loginCode(ana)));
    for (let round = 0; round < 6; round++) {
      expect(await attempt()).toBe("OK");
      const { token, code } = await flows.loginCode(ana);
      const guesses = times(6, () => t.anonymous.accounts.loginWithCode({ token, code: otherThan(code) }));
      expect(await tally(guesses)).toEqual({ WRONG_CODE: 5, LOCKED_OUT: 1 });
      await advanceClock(HOUR);
    }
    await advanceClock(29 * DAY);
    expect([await attempt(), await attempt(onDevice(ana))]).toEqual(["LOCKED_OUT", "OK"]);
    await advanceClock(DAY);
    expect(await attempt()).toBe("OK");
  });
});
