import { describe, expect, test } from "vitest";
import { AccountStatus } from "../../../gen/tenantry/v1/account_pb.js";
import { runJson } from "../../server/cli/support.js";
import { advanceClock, HOUR, MINUTE } from "../../support/clock.js";
import { failureOf, outcomeOf, tally, times } from "../../support/failures.js";
import { newEmail, PASSWORD } from "../../support/people.js";
import { runCli } from "../../support/process.js";
import { SECRET_KEY, startTenantry, useTenantry } from "../../support/tenantry.js";
import { flowsOf, NEW_PASSWORD, OPEN, otherThan } from "../accounts/flows.js";
import { codeOf, enroll, halfSignIn, nextStep, recovery, signInWith, totp, wrongCodeFor } from "./support.js";

describe("authenticator apps and recovery codes", () => {
  const t = useTenantry({ env: OPEN });
  const replica = useTenantry(() => ({ env: { ...OPEN, TENANTRY_FRESH_PROOF: "false" }, beside: t }));
  const flows = flowsOf(t);
  const either = (index) => [t, replica][index % 2];
  const enrolled = async () => enroll(await flows.register());
  const attempt = (person, proof) => outcomeOf(signInWith(t, person, proof));
  async function subjectsTo({ email }) {
    await t.mailSent();
    return t.mail
      .to(email)
      .map(({ subject }) => subject)
      .slice(1);
  }

  test("nothing changes until a code confirms the app, in the session that began it", async () => {
    const ana = await flows.register();
    const { secret, uri } = await ana.accounts.startTotpEnrollment({ password: PASSWORD });
    expect(Object.fromEntries(new URL(uri).searchParams)).toEqual({
      secret,
      issuer: "Tenantry",
      algorithm: "SHA1",
      digits: "6",
      period: "30",
    });
    const other = await t.login(ana.email);
    expect(await outcomeOf(other.accounts.confirmTotpEnrollment({ code: codeOf(secret) }))).toBe("TOKEN_INVALID");
    for (const code of [wrongCodeFor(secret), "12345", "é23456"]) {
      expect(await failureOf(ana.accounts.confirmTotpEnrollment({ code }))).toMatchObject({
        reason: "WRONG_CODE",
        field: "code",
      });
    }
    const code = codeOf(secret);
    expect(await tally(times(4, () => ana.accounts.confirmTotpEnrollment({ code, name: "Phone" })))).toEqual({
      OK: 1,
      TOKEN_INVALID: 3,
    });
    expect(await ana.accounts.listSecondFactors({})).toMatchObject({
      factors: [{ method: "totp", name: "Phone" }],
      recoveryCodesLeft: 10,
    });
    expect(await ana.accounts.getCurrentAccount({})).toMatchObject({
      account: { hasSecondFactor: true },
      session: { secondFactor: true },
    });
    expect(await subjectsTo(ana)).toEqual(["A second factor was added to your Tenantry account"]);
    expect(await attempt(ana, totp(code))).toBe("WRONG_CODE");
  });

  test("a code counts with a space in it, one step early or late, and not two", async () => {
    const ana = await enrolled();
    await nextStep(3);
    const outcomes = [];
    const codes = [-2, 2, -1, 0, 1, 0].map((steps) => codeOf(ana.secret, steps).replace(/^.../, "$& "));
    for (const code of codes) outcomes.push(await attempt(ana, totp(code)));
    expect(outcomes).toEqual(["WRONG_CODE", "WRONG_CODE", "OK", "OK", "OK", "WRONG_CODE"]);
    expect((await flows.events("auth.signed_in", ana.id)).at(-1).after.method).toBe("password+totp");
  });

  test.each([
    ["a code", (ana) => totp(codeOf(ana.secret))],
    ["a recovery code", (ana) => recovery(ana.recoveryCodes[0].toUpperCase())],
  ])("%s works once under parallel sign-ins on two replicas", async (_, proofOf) => {
    const ana = await enrolled();
    const halves = await Promise.all(times(5, () => halfSignIn(t, ana)));
    const proof = proofOf(ana);
    const calls = halves.map(({ token }, index) =>
      either(index).anonymous.accounts.completeSecondFactor({ token, proof }),
    );
    expect(await tally(calls)).toEqual({ OK: 1, WRONG_CODE: 4 });
  });

  test("a half sign-in ends once, for its own account, and is no session", async () => {
    const [ana, bo] = [await enrolled(), await enrolled()];
    const { token, methods } = await halfSignIn(t, ana);
    expect(methods).toEqual(["totp", "recovery_code"]);
    const complete = (proof) => t.anonymous.accounts.completeSecondFactor({ token, proof });
    expect(await outcomeOf(t.as(token).accounts.getCurrentAccount({}))).toBe("CREDENTIAL_INVALID");
    expect(await outcomeOf(complete(recovery(bo.recoveryCodes[0])))).toBe("WRONG_CODE");
    expect(await failureOf(complete({ case: undefined }))).toMatchObject({ field: "proof" });
    expect(await tally(ana.recoveryCodes.slice(0, 4).map((code) => complete(recovery(code))))).toEqual({
      OK: 1,
      TOKEN_INVALID: 3,
    });
    expect((await ana.accounts.listSecondFactors({})).recoveryCodesLeft).toBe(9);
  });

  test.each([
    ["ten minutes", "TOKEN_INVALID", () => advanceClock(10 * MINUTE)],
    [
      "a new password",
      "TOKEN_INVALID",
      (ana) => ana.accounts.changePassword({ currentPassword: PASSWORD, newPassword: NEW_PASSWORD }),
    ],
    [
      "a ban",
      "ACCOUNT_BANNED",
      (ana) => t.root.admin.setAccountStatus({ accountId: ana.id, status: AccountStatus.BANNED }),
    ],
  ])("a half sign-in does not outlast %s", async (_, reason, meanwhile) => {
    const ana = await enrolled();
    const { token } = await halfSignIn(t, ana);
    await meanwhile(ana);
    expect(await outcomeOf(t.anonymous.accounts.completeSecondFactor({ token, proof: totp(codeOf(ana.secret)) }))).toBe(
      reason,
    );
  });

  test("five wrong codes lock the app, whatever the sign-in or replica, and a password reset does not lift that", async () => {
    const ana = await enrolled();
    const wrong = totp(wrongCodeFor(ana.secret));
    expect(await tally(times(8, (index) => signInWith(either(index % 4 === 0 ? 1 : 0), ana, wrong)))).toEqual({
      WRONG_CODE: 5,
      LOCKED_OUT: 3,
    });
    await t.anonymous.accounts.resetPassword({ token: (await flows.reset(ana)).token, newPassword: PASSWORD });
    expect(await attempt(ana, totp(codeOf(ana.secret)))).toBe("LOCKED_OUT");
    expect(await attempt(ana, recovery(ana.recoveryCodes[0]))).toBe("OK");
    await t.root.admin.liftLockout({ accountId: ana.id });
    expect(await attempt(ana, totp(codeOf(ana.secret)))).toBe("OK");
  });

  test("thirty wrong codes lock the app for the month, though its owner signs in between them", async () => {
    const ana = await enrolled();
    for (let round = 0; round < 10; round++) {
      const { token } = await halfSignIn(t, ana);
      const complete = (proof) => t.anonymous.accounts.completeSecondFactor({ token, proof });
      await nextStep();
      const wrong = totp(wrongCodeFor(ana.secret));
      expect(await tally(times(3, () => complete(wrong)))).toEqual({ WRONG_CODE: 3 });
      expect(await outcomeOf(complete(totp(codeOf(ana.secret))))).toBe(round < 9 ? "OK" : "LOCKED_OUT");
    }
    await advanceClock(2 * HOUR);
    expect(await attempt(ana, totp(codeOf(ana.secret)))).toBe("LOCKED_OUT");
  });

  test("a session alone changes no factor, and fresh proof lasts five minutes in its own session", async () => {
    const ana = await enrolled();
    const changes = (someone, password = "") => [
      someone.accounts.startTotpEnrollment({ password }),
      someone.accounts.startPasskeyEnrollment({ password }),
      someone.accounts.regenerateRecoveryCodes({ password }),
      someone.accounts.removeSecondFactor({ factorId: ana.factor.id, password }),
    ];
    const other = await signInWith(t, ana, recovery(ana.recoveryCodes[0]));
    expect(await tally(changes(ana))).toEqual({ FRESH_PROOF_REQUIRED: 4 });
    expect(await tally(changes(ana, "not the password 1"))).toEqual({ WRONG_PASSWORD: 4 });
    await ana.accounts.reauthenticate({ proof: { case: "password", value: PASSWORD } });
    expect(await tally(changes(other))).toEqual({ FRESH_PROOF_REQUIRED: 4 });
    const { recoveryCodes } = await ana.accounts.regenerateRecoveryCodes({});
    expect(await attempt(ana, recovery(ana.recoveryCodes[1]))).toBe("WRONG_CODE");
    expect(await attempt(ana, recovery(recoveryCodes[1]))).toBe("OK");
    await advanceClock(5 * MINUTE);
    expect(await tally(changes(ana))).toEqual({ FRESH_PROOF_REQUIRED: 4 });
  });

  test("a session from before the factor must show it, even with the password or an enrollment under way", async () => {
    const earlier = await flows.register();
    const { secret } = await earlier.accounts.startTotpEnrollment({ password: PASSWORD });
    const ana = await enroll(await t.login(earlier.email));
    const refused = [
      earlier.accounts.confirmTotpEnrollment({ code: codeOf(secret) }),
      earlier.accounts.removeSecondFactor({ factorId: ana.factor.id, password: PASSWORD }),
      earlier.accounts.renameSecondFactor({ factorId: ana.factor.id, name: "Mine" }),
      earlier.accounts.reauthenticate({ proof: { case: "password", value: PASSWORD } }),
    ];
    expect(await tally(refused)).toEqual({ SECOND_FACTOR_REQUIRED: 4 });
    expect((await earlier.accounts.startReauthentication({})).methods).toEqual(["totp", "recovery_code"]);
    await earlier.accounts.reauthenticate({ proof: totp(codeOf(ana.secret)) });
    expect(await outcomeOf(t.anonymous.accounts.refreshSession({ refreshToken: earlier.refreshToken }))).toBe("OK");
  });

  test("a session from before the factor cannot take the account: its password, email, providers or life", async () => {
    const earlier = await flows.register();
    const closure = await flows.closure(earlier);
    const first = await flows.mailed(earlier.email, () => earlier.accounts.startEmailChange({}));
    const next = newEmail();
    const change = await flows.mailed(next, () => earlier.accounts.verifyEmailChange({ ...first, newEmail: next }));
    const ana = await enroll(await t.login(earlier.email));
    const outcomes = [
      await outcomeOf(earlier.accounts.unlinkIdentity({ provider: "github" })),
      await outcomeOf(earlier.accounts.completeEmailChange(change)),
      await outcomeOf(earlier.accounts.startEmailChange({})),
      await outcomeOf(earlier.accounts.closeAccount(closure)),
      await outcomeOf(earlier.accounts.startAccountClosure({})),
      await outcomeOf(earlier.accounts.changePassword({ currentPassword: PASSWORD, newPassword: NEW_PASSWORD })),
    ];
    expect(outcomes).toEqual(times(6, () => "SECOND_FACTOR_REQUIRED"));
    await earlier.accounts.reauthenticate({ proof: totp(codeOf(ana.secret)) });
    expect((await earlier.accounts.completeEmailChange(change)).account.email).toBe(next);
  });

  test("with TENANTRY_FRESH_PROOF off, a session still cannot set a first password to remove a factor with", async () => {
    const { account } = await t.root.admin.createAccount({ email: newEmail(), name: "Ana" });
    const { result } = await t.anonymous.accounts.loginWithCode(await flows.loginCode(account));
    const ana = replica.as(result.value.accessToken);
    const { token, code } = await flows.mailed(account.email, () =>
      ana.accounts.startReauthentication({ mailCode: true }),
    );
    await ana.accounts.reauthenticate({ token, proof: { case: "mailedCode", value: code } });
    const { secret, recoveryCodes } = await enroll(ana, "");
    const half = (await t.anonymous.accounts.loginWithCode(await flows.loginCode(account))).result.value;
    const { tokens } = await t.anonymous.accounts.completeSecondFactor({
      token: half.token,
      proof: recovery(recoveryCodes[0]),
    });
    const { accounts } = replica.as(tokens.accessToken);
    const setPassword = () => outcomeOf(accounts.changePassword({ newPassword: NEW_PASSWORD }));
    expect(await setPassword()).toBe("FRESH_PROOF_REQUIRED");
    await accounts.reauthenticate({ proof: totp(codeOf(secret)) });
    expect(await setPassword()).toBe("OK");
  });

  test("people name and remove their own factors, have two apps at most, and lose the codes with the last", async () => {
    const [ana, bo] = [await enrolled(), await enrolled()];
    const second = await enroll(ana);
    expect(second.recoveryCodes).toEqual([]);
    expect(await outcomeOf(enroll(ana))).toBe("LIMIT_REACHED");
    expect(await attempt(ana, totp(codeOf(second.secret)))).toBe("OK");
    const own = { factorId: ana.factor.id, name: "Old phone", password: PASSWORD };
    expect(await tally([bo.accounts.renameSecondFactor(own), bo.accounts.removeSecondFactor(own)])).toEqual({
      SECOND_FACTOR_NOT_FOUND: 2,
    });
    expect((await ana.accounts.renameSecondFactor(own)).factor.name).toBe("Old phone");
    await ana.accounts.removeSecondFactor(own);
    expect(await attempt(ana, totp(codeOf(ana.secret)))).toBe("WRONG_CODE");
    await ana.accounts.removeSecondFactor({ ...own, factorId: second.factor.id });
    expect(await ana.accounts.listSecondFactors({})).toMatchObject({ factors: [], recoveryCodesLeft: 0 });
    expect((await ana.accounts.getCurrentAccount({})).session.secondFactor).toBe(false);
    expect((await t.login(ana.email)).accessToken).toBeTruthy();
    expect((await subjectsTo(ana)).filter((subject) => subject.includes("removed"))).toHaveLength(2);
  });

  test("an account with no password proves itself by a mailed code, and only such a one", async () => {
    const { account } = await t.root.admin.createAccount({ email: newEmail(), name: "Ana" });
    const { result } = await t.anonymous.accounts.loginWithCode(await flows.loginCode(account));
    const ana = t.as(result.value.accessToken);
    expect(await outcomeOf(enroll(ana, ""))).toBe("FRESH_PROOF_REQUIRED");
    const { token, code } = await flows.mailed(account.email, () =>
      ana.accounts.startReauthentication({ mailCode: true }),
    );
    const prove = (value) => outcomeOf(ana.accounts.reauthenticate({ token, proof: { case: "mailedCode", value } }));
    expect([await prove(otherThan(code)), await prove(code), await prove(code)]).toEqual([
      "WRONG_CODE",
      "OK",
      "TOKEN_INVALID",
    ]);
    expect((await enroll(ana, "")).recoveryCodes).toHaveLength(10);
    expect(await failureOf(t.root.accounts.startReauthentication({ mailCode: true }))).toMatchObject({
      field: "mail_code",
    });
  });

  test.each([
    ["account", (ana) => t.root.admin.clearSecondFactors({ accountId: ana.id })],
    ["operator", (ana) => runJson(`clear-second-factors --email ${ana.email}`, { env: t.environment })],
  ])("an administrator (%s) clears the factors, which is audited and mailed", async (actor, clear) => {
    const ana = await enrolled();
    await clear(ana);
    expect(await outcomeOf(ana.accounts.getCurrentAccount({}))).toBe("CREDENTIAL_INVALID");
    expect((await t.login(ana.email)).accessToken).toBeTruthy();
    expect(await flows.events("account.second_factors_cleared", ana.id)).toMatchObject([{ actor_type: actor }]);
    expect((await subjectsTo(ana)).at(-1)).toBe("Your Tenantry second factors were cleared");
    expect(await outcomeOf(t.root.admin.clearSecondFactors({ accountId: t.root.id }))).toBe("SELF_OPERATION");
  });

  test("closing the account erases its factors, codes, half sign-ins and devices", async () => {
    const ana = await enrolled();
    await halfSignIn(t, ana);
    async function tablesWithRows() {
      const dump = await t.database.dump();
      const tables = ["second_factors", "recovery_codes", "factor_flows", "devices"];
      for (const code of ana.recoveryCodes)
        expect(dump.recovery_codes.join().toLowerCase()).not.toContain(code.replaceAll("-", ""));
      return tables.filter((table) => dump[table].some((row) => row.includes(ana.id))).length;
    }
    expect(await tablesWithRows()).toBe(4);
    await ana.accounts.closeAccount(await flows.closure(ana));
    expect(await tablesWithRows()).toBe(0);
  });

  test("an app and the recovery codes work under a new secret key alone", async () => {
    const before = await startTenantry();
    const root = await enroll(before.root);
    await before.halt();
    const TENANTRY_SECRET_KEY = "the next secret key, also just for the tests";
    const env = { ...before.environment, TENANTRY_SECRET_KEY, TENANTRY_SECRET_KEY_FALLBACK: SECRET_KEY };
    expect((await runCli(["rotate", "secret-key"], { env })).code).toBe(0);
    const after = await startTenantry({ beside: before, env: { TENANTRY_SECRET_KEY } });
    try {
      expect(await outcomeOf(signInWith(after, root, totp(codeOf(root.secret))))).toBe("OK");
      expect(await outcomeOf(signInWith(after, root, recovery(root.recoveryCodes[0])))).toBe("OK");
    } finally {
      await after.stop();
      await before.stop();
    }
  });
});
