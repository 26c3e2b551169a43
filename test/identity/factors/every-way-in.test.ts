import { randomUUID } from "node:crypto";
import { afterAll, describe, expect, test } from "vitest";
import { TokensSchema } from "../../../gen/tenantry/v1/account_pb.js";
import { SsoProtocol } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { SERVICES } from "../../../src/server/wiring/services.js";
import { browserOf } from "../../support/browser.js";
import { outcomeOf } from "../../support/failures.js";
import { PASSWORD, SETUP_TOKEN } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";
import { flowsOf, OPEN } from "../accounts/flows.js";
import { githubUser, startGithub } from "../oauth/github-stand-in.js";
import { roundTrip } from "../oauth/loopback.js";
import { startScriptedIssuer } from "../oauth/scripted-issuer.js";
import { oidcClient } from "../sso/support.js";
import { codeOf, enroll, halfSignIn, totp, wrongCodeFor } from "./support.js";

const github = await startGithub();
afterAll(github.stop);
const issuer = await startScriptedIssuer();
afterAll(issuer.stop);

function carriesTokens(message, seen = new Set()) {
  if (!message || seen.has(message)) return false;
  seen.add(message);
  return (
    message === TokensSchema ||
    message.fields.some((field) => /^(access|refresh)_token$/.test(field.name) || carriesTokens(field.message, seen))
  );
}

describe("an enrolled account", () => {
  const t = useTenantry({ env: { ...OPEN, ...github.env, TENANTRY_WEBHOOK_ALLOWED_NETWORKS: "127.0.0.1/32" } });
  const flows = flowsOf(t);
  const accounts = () => t.anonymous.accounts;

  /** By RPC: what it answers to someone who has everything but the factor. `prepare` runs before the enrollment. */
  const WAYS_IN = {
    Login: ["secondFactor", ({ email }) => accounts().login({ email, password: PASSWORD })],
    LoginWithCode: ["secondFactor", async (ana) => accounts().loginWithCode(await flows.loginCode(ana))],
    CompleteOAuthLogin: [
      "secondFactor",
      async ({ email }) =>
        accounts().completeOAuthLogin(
          await roundTrip(accounts().startOAuthLogin({ provider: "github" }), github, githubUser(email)),
        ),
    ],
    CompleteSsoLogin: [
      "secondFactor",
      async ({ email }) => {
        const { sso, tenantId } = t.root;
        await t.database.query("insert into domains values ($1, 'example.com', '', now())", [tenantId]);
        const { connection } = await sso.createSsoConnection({ name: "Provider", protocol: SsoProtocol.OIDC });
        const joining = { enabled: true, autoJoin: true, defaultRole: "normal" };
        await sso.updateSsoConnection({ connectionId: connection.id, provider: oidcClient(issuer.url), ...joining });
        const starting = t.anonymous.sso.startSsoLogin({ email });
        return t.anonymous.sso.completeSsoLogin(
          await roundTrip(starting, issuer, (claims) => issuer.sign({ ...claims, email })),
        );
      },
    ],
    CompleteSecondFactor: [
      "WRONG_CODE",
      async (ana) =>
        accounts().completeSecondFactor({
          token: (await halfSignIn(t, ana)).token,
          proof: totp(wrongCodeFor(ana.secret)),
        }),
    ],
    LoginWithPasskey: [
      "TOKEN_INVALID",
      async (ana) => accounts().loginWithPasskey({ token: (await halfSignIn(t, ana)).token, passkey: "{}" }),
    ],
    RefreshSession: [
      "REFRESH_TOKEN_INVALID",
      ({ earlier }) => accounts().refreshSession({ refreshToken: earlier.refreshToken }),
    ],
    AcceptInvitation: [
      "SIGN_IN_REQUIRED",
      async ({ email }) =>
        t.anonymous.tenants.acceptInvitation({
          token: (await flows.invitation(t.root, email)).token,
          name: "Ana",
          password: PASSWORD,
        }),
    ],
    Setup: [
      "ALREADY_SET_UP",
      ({ email }) => accounts().setup({ setupToken: SETUP_TOKEN, email, name: "Ana", password: PASSWORD }),
    ],
    CompleteRegistration: [
      "EMAIL_TAKEN",
      ({ registration }) => accounts().completeRegistration({ ...registration, name: "Ana", password: PASSWORD }),
    ],
  };

  /** It has a registration code from before it existed, and a session from before its factor. */
  async function enrolled() {
    const email = `${randomUUID()}@example.com`;
    const registration = await flows.registration(email);
    await t.root.admin.createAccount({ email, name: "Ana", password: PASSWORD });
    const earlier = await t.login(email);
    return { ...(await enroll(await t.login(email))), registration, earlier };
  }
  const tokenCount = async ({ id }) =>
    (
      await t.database.query(
        "select from refresh_tokens t join sessions s on s.id = t.session_id where s.account_id = $1",
        [id],
      )
    ).length;

  test("every RPC whose response can carry tokens is tried here", () => {
    const found = SERVICES.flatMap(({ service }) => service.methods).filter(({ output }) => carriesTokens(output));
    expect(found.map(({ name }) => name).sort()).toEqual(Object.keys(WAYS_IN).sort());
  });

  test.each(Object.entries(WAYS_IN))("gets no tokens from %s without its factor", async (_, [expected, enter]) => {
    const ana = await enrolled();
    const entering = enter(ana);
    expect(await outcomeOf(entering)).toBe(expected === "secondFactor" ? "OK" : expected);
    expect(await tokenCount(ana)).toBe(2);
    if (expected !== "secondFactor") return;
    const { account, result } = await entering;
    expect({ account, result: result.case }).toEqual({ account: undefined, result: "secondFactor" });
    const { tokens } = await accounts().completeSecondFactor({
      token: result.value.token,
      proof: totp(codeOf(ana.secret)),
    });
    expect((await t.as(tokens.accessToken).accounts.getCurrentAccount({})).account.id).toBe(ana.id);
  });

  test("gets no cookie and joins no workspace until the factor is shown", async () => {
    const ana = await enrolled();
    const { token: invitationToken } = await flows.invitation(t.root, ana.email);
    const browser = browserOf(t.httpUrl);
    const { result } = await browser.accounts.login({
      email: ana.email,
      password: PASSWORD,
      invitationToken,
      useCookies: true,
    });
    expect(browser.cookies.size).toBe(0);
    expect((await ana.tenants.listTenants({})).memberships).toEqual([]);
    const { tokens } = await browser.accounts.completeSecondFactor({
      token: result.value.token,
      proof: totp(codeOf(ana.secret)),
    });
    expect(tokens).toMatchObject({ accessToken: "", deviceToken: "" });
    expect((await browser.accounts.getCurrentAccount({})).tenant.id).toBe(t.root.tenantId);
  });

  test("is refused by the database to a replica of 0.1.0, which writes a session without asking", async () => {
    const signInAsReleased = ({ id }) =>
      t.database.query(
        `with session as (insert into sessions (id, account_id, ip, user_agent, remember_me, expires_at)
          values (gen_random_uuid(), $1, '', '', false, now()) returning id)
        insert into refresh_tokens (token_hash, session_id, successor_salt) select id, id, '' from session returning 1`,
        [id],
      );
    await expect(signInAsReleased(await enrolled())).rejects.toThrow(/has a second factor/);
    expect(await signInAsReleased(t.root)).toHaveLength(1);
  });
});
