import { expect, test } from "vitest";
import { failureOf, outcomeOf, tally, times } from "../../support/failures.js";
import { PASSWORD } from "../../support/people.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { halfSignIn } from "./support.js";

const passkey = (value) => ({ case: "passkey", value });

/**
 * The rules for passkeys, whatever the authenticator. `browserAt(origin)` gives a page there with an authenticator of
 * its own. Passkeys are allowed at the origin `listed`, and not at `unlisted`.
 */
export function testPasskeys(browserAt, listed, unlisted) {
  const t = useTenantry({ env: { TENANTRY_PASSKEY_ORIGINS: listed } });

  async function withPasskey() {
    const [person, browser] = [await t.loner(), await browserAt(listed)];
    const { passkeyOptions } = await person.accounts.startPasskeyEnrollment({ password: PASSWORD });
    const created = await browser.create(passkeyOptions);
    return {
      ...person,
      browser,
      created,
      ...(await person.accounts.confirmPasskeyEnrollment({ passkey: created, name: "Laptop" })),
    };
  }

  async function answerLogin(browser, more?) {
    const { token, passkeyOptions } = await t.anonymous.accounts.startPasskeyLogin({});
    return { token, passkey: await browser.get(passkeyOptions, more) };
  }
  const login = (request) => t.anonymous.accounts.loginWithPasskey(request);

  test("a passkey is a second factor, for its own account only", async () => {
    const [ana, bo] = [await withPasskey(), await withPasskey()];
    expect(ana).toMatchObject({ factor: { method: "passkey", name: "Laptop" }, recoveryCodes: { length: 10 } });
    const { token, methods, passkeyOptions } = await halfSignIn(t, ana);
    expect(methods).toEqual(["passkey", "recovery_code"]);
    const complete = (answer) =>
      outcomeOf(t.anonymous.accounts.completeSecondFactor({ token, proof: passkey(answer) }));
    expect(await complete(await bo.browser.get(passkeyOptions, { allowCredentials: [] }))).toBe("PASSKEY_INVALID");
    expect(await complete(await ana.browser.get(passkeyOptions))).toBe("OK");
  });

  test("it signs in alone while the password is locked, gives fresh proof, and stops when removed", async () => {
    const ana = await withPasskey();
    const guesses = times(6, () => t.anonymous.accounts.login({ email: ana.email, password: "wrong" }));
    expect(await tally(guesses)).toEqual({ WRONG_PASSWORD: 5, LOCKED_OUT: 1 });
    const { accounts } = t.as((await login(await answerLogin(ana.browser))).tokens.accessToken);
    expect(await accounts.getCurrentAccount({})).toMatchObject({
      account: { id: ana.id },
      session: { secondFactor: true },
    });
    const proof = passkey(await ana.browser.get((await accounts.startReauthentication({})).passkeyOptions));
    await accounts.reauthenticate({ proof });
    expect(await outcomeOf(accounts.reauthenticate({ proof }))).toBe("TOKEN_INVALID");
    await accounts.removeSecondFactor({ factorId: ana.factor.id });
    expect(await outcomeOf(login(await answerLogin(ana.browser)))).toBe("PASSKEY_INVALID");
  });

  test("an answer works once, and for no other challenge", async () => {
    const ana = await withPasskey();
    const answer = await answerLogin(ana.browser);
    const { token } = await t.anonymous.accounts.startPasskeyLogin({});
    expect(await outcomeOf(login({ ...answer, token }))).toBe("PASSKEY_INVALID");
    expect((await tally(times(5, () => login(answer)))).OK).toBe(1);
    expect(await outcomeOf(login(answer))).toBe("TOKEN_INVALID");
    await ana.accounts.startPasskeyEnrollment({ password: PASSWORD });
    expect(await outcomeOf(ana.accounts.confirmPasskeyEnrollment({ passkey: ana.created }))).toBe("PASSKEY_INVALID");
  });

  test("a page at another origin neither adds a passkey nor signs in with the real one", async () => {
    const [ana, elsewhere] = [await withPasskey(), await browserAt(unlisted)];
    const { passkeyOptions } = await ana.accounts.startPasskeyEnrollment({ password: PASSWORD });
    const created = await (await browserAt(unlisted)).create(passkeyOptions);
    expect(await outcomeOf(ana.accounts.confirmPasskeyEnrollment({ passkey: created }))).toBe("PASSKEY_INVALID");
    await elsewhere.copyFrom(ana.browser);
    expect(await outcomeOf(login(await answerLogin(elsewhere)))).toBe("PASSKEY_INVALID");
    expect(await outcomeOf(login(await answerLogin(ana.browser)))).toBe("OK");
  });

  test("a copy whose count has fallen behind is refused", async () => {
    const [ana, copy] = [await withPasskey(), await browserAt(listed)];
    await copy.copyFrom(ana.browser);
    await login(await answerLogin(ana.browser));
    expect(await outcomeOf(login(await answerLogin(copy)))).toBe("PASSKEY_INVALID");
  });

  test("one that did not verify its holder is a second factor, but no sign-in", async () => {
    const ana = await withPasskey();
    await ana.browser.stopVerifying();
    const { token, passkeyOptions } = await halfSignIn(t, ana);
    const { allowCredentials } = JSON.parse(passkeyOptions);
    const unverified = { userVerification: "discouraged", allowCredentials };
    expect(await outcomeOf(login(await answerLogin(ana.browser, unverified)))).toBe("PASSKEY_INVALID");
    const proof = passkey(await ana.browser.get(passkeyOptions, unverified));
    expect(await outcomeOf(t.anonymous.accounts.completeSecondFactor({ token, proof }))).toBe("OK");
  });

  test("a damaged answer is refused by name", async () => {
    const ana = await withPasskey();
    const { token, passkey: whole } = await answerLogin(ana.browser);
    const damaged = (response) =>
      JSON.stringify({ ...JSON.parse(whole), response: { ...JSON.parse(whole).response, ...response } });
    for (const text of [
      "{",
      "null",
      "[]",
      '{"id":"\\u0000"}',
      ...[{ signature: 1 }, { signature: "AAAA" }, { clientDataJSON: "" }, { userHandle: "AAAA" }].map(damaged),
    ]) {
      expect(await failureOf(login({ token, passkey: text })), text).toMatchObject({
        code: "InvalidArgument",
        field: "passkey",
      });
    }
  });

  test.each([
    [{ TENANTRY_PASSWORD_LOGIN: "false" }, "localhost"],
    [
      {
        TENANTRY_PASSKEY_LOGIN: "false",
        TENANTRY_WEB_URL: "https://id.example.com",
        TENANTRY_PASSKEY_DOMAIN: "example.com",
      },
      "example.com",
    ],
    [{ TENANTRY_WEB_URL: "https://192.0.2.1" }, ""],
  ])("with %j a passkey alone does not sign in", async (env, passkeyDomain) => {
    const replica = await startTenantry({ env, beside: t });
    try {
      expect(await replica.anonymous.accounts.getFeatures({})).toMatchObject({ passkeyLogin: false, passkeyDomain });
      expect(await outcomeOf(replica.anonymous.accounts.startPasskeyLogin({}))).toBe("FEATURE_DISABLED");
    } finally {
      await replica.stop();
    }
  });

  return { withPasskey };
}
