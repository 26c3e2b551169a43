import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import { checkProviderSettings } from "../../../src/platform/config/oauth-providers.js";
import { readSettings } from "../../../src/platform/config/settings.js";
import { outcomeOf } from "../../support/failures.js";
import { newEmail } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";
import { githubUser, startGithub } from "./github-stand-in.js";
import { CLIENT, oidcEnv, sendJson, signInAt } from "./loopback.js";
import { startScriptedIssuer } from "./scripted-issuer.js";

const GOOGLE = "https://accounts.google.com";
const ENTRA = "https://login.microsoftonline.com";
const ORGANIZATIONS = `${ENTRA}/organizations/v2.0`;
const OURS = "aaaaaaaa-0000-4000-8000-000000000001";
const THEIRS = "bbbbbbbb-0000-4000-8000-000000000002";

const issuer = await startScriptedIssuer();
const github = await startGithub();

// The rules depend on the issuers' real names, so their requests are answered by the scripted issuer, on loopback.
const loopbackFetch = fetch;
vi.stubGlobal("fetch", async (input, init) => {
  const { origin, hostname, pathname } = new URL(input);
  if (hostname === "127.0.0.1") return await loopbackFetch(input, init);
  const answer = await loopbackFetch(issuer.url + pathname, init);
  if (!pathname.includes("/.well-known/")) return answer;
  const metadata = JSON.parse((await answer.text()).replaceAll(issuer.url, origin));
  return Response.json({ ...metadata, issuer: origin === ENTRA ? `${ENTRA}/{tenantid}/v2.0` : origin });
});
afterEach(() => issuer.faults.clear());
afterAll(() => {
  issuer.stop();
  github.stop();
});

const t = useTenantry({
  env: {
    ...github.env,
    TENANTRY_GITHUB_TRUST_EMAILS: "true",
    TENANTRY_GOOGLE_CLIENT_ID: CLIENT.id,
    TENANTRY_GOOGLE_CLIENT_SECRET: CLIENT.secret,
    TENANTRY_OIDC_PROVIDERS: "gsuite,entra,anyone,plain,trusted",
    ...oidcEnv("gsuite", `${GOOGLE}/`),
    ...oidcEnv("entra", ORGANIZATIONS),
    TENANTRY_OIDC_ENTRA_ENTRA_TENANT_IDS: OURS.toUpperCase(),
    ...oidcEnv("anyone", ORGANIZATIONS),
    ...oidcEnv("plain", issuer.url),
    ...oidcEnv("trusted", issuer.url),
    TENANTRY_OIDC_TRUSTED_TRUST_EMAILS: "true",
    TENANTRY_OIDC_TRUSTED_CLIENT_AUTH: "client_secret_basic",
    TENANTRY_REGISTRATION: "true",
    TENANTRY_LIMIT_OAUTH_PER_IP: "1000/1m",
  },
});

const signIn = (name, changes) => signInAt(t, name, issuer, (claims) => issuer.sign({ ...claims, ...changes }));
const userInfo = (body, status = 200) => issuer.faults.set("/userinfo", (response) => sendJson(response, body, status));

describe.each(["google", "gsuite"])("Google, under the name %s", (name) => {
  test("enters no account, and makes none, on an address that it does not host", async () => {
    for (const email of [t.root.email, newEmail(), "ana@gmail.com.example.com", "ana@notgmail.com"]) {
      await expect(signIn(name, { iss: GOOGLE, email })).rejects.toThrow("only for Gmail and Google Workspace");
    }
    expect((await t.root.accounts.listIdentities({})).identities).toEqual([]);
  });

  test("vouches for Gmail and Workspace addresses, if they are verified", async () => {
    const ana = await t.loner();
    const hosted = { iss: GOOGLE, email: ana.email, hd: "example.com", sub: "hosted" };
    expect(await outcomeOf(signIn(name, { ...hosted, email_verified: false }))).toBe("EMAIL_NOT_VERIFIED");
    expect((await signIn(name, hosted)).id).toBe(ana.id);
    expect((await signIn(name, { ...hosted, hd: undefined })).id).toBe(ana.id);
    expect((await signIn(name, { iss: GOOGLE, email: `${name}@Gmail.com` })).email).toBe(`${name}@gmail.com`);
  });
});

describe("Entra ID", () => {
  const from = (tid, more = {}) => ({
    iss: `${ENTRA}/${tid}/v2.0`,
    tid,
    email_verified: undefined,
    xms_edov: true,
    ...more,
  });

  test("admits only the listed directories, also for a linked identity", async () => {
    expect(await outcomeOf(signIn("entra", from(OURS, { sub: "linked" })))).toBe("OK");
    expect(await outcomeOf(signIn("entra", from(THEIRS, { sub: "linked" })))).toBe("PROVIDER_REFUSED");
    expect(t.logs.findLast((line) => line.includes("PROVIDER_REFUSED"))).toContain("ENTRA_TENANT_IDS");
    expect(await outcomeOf(signIn("entra", from(THEIRS, { tid: OURS })))).toBe("PROVIDER_REFUSED");
  });

  test("admits every directory without a list, and that is a warning", async () => {
    expect(await outcomeOf(signIn("anyone", from(THEIRS)))).toBe("OK");
    expect(checkProviderSettings(readSettings(t.environment).oauthProviders)).toEqual([
      { check: "provider anyone", status: "warning", message: expect.stringContaining("OIDC_ANYONE_ENTRA_TENANT_IDS") },
    ]);
  });

  test.each([
    [{ xms_edov: "1" }, "OK"],
    [{ xms_edov: false }, "EMAIL_NOT_VERIFIED"],
    [{ xms_edov: "0" }, "EMAIL_NOT_VERIFIED"],
    [{ email_verified: false }, "EMAIL_NOT_VERIFIED"],
  ])("%j gives %s", async (claims, outcome) => {
    expect(await outcomeOf(signIn("entra", from(OURS, claims)))).toBe(outcome);
  });
});

describe("trusting a provider's emails", () => {
  const silent = { sub: "silent", email_verified: undefined };

  test("is off by default, and fills in for a missing claim", async () => {
    const ana = await t.loner();
    userInfo({ sub: "silent" });
    await expect(signIn("plain", { ...silent, email: ana.email })).rejects.toThrow("does not say which emails");
    expect((await signIn("trusted", { ...silent, email: ana.email })).id).toBe(ana.id);
  });

  test("never overrules the issuer, wherever it says no", async () => {
    const { email } = t.root;
    for (const [token, info] of [
      [{ email, email_verified: false }, {}],
      [{ email, xms_edov: false }, {}],
      [{ email }, { email_verified: false }],
      [{ email: undefined, email_verified: false }, { email }],
    ]) {
      userInfo({ sub: "denied", ...info });
      expect(await outcomeOf(signIn("trusted", { ...silent, sub: "denied", ...token }))).toBe("EMAIL_NOT_VERIFIED");
    }
  });

  test("takes an Enterprise server's primary address", async () => {
    const email = newEmail();
    const emails = [
      { email: t.root.email, primary: false, verified: false },
      { email, primary: true, verified: false },
    ];
    expect((await signInAt(t, "github", github, githubUser(email, { emails }))).email).toBe(email);
  });

  test("is refused where anyone can claim any address", () => {
    const shared = { TENANTRY_OIDC_PROVIDERS: "a", ...oidcEnv("a", ORGANIZATIONS), TENANTRY_OIDC_A_TRUST_EMAILS: "1" };
    expect(() => readSettings(shared)).toThrow(/^TENANTRY_OIDC_A_TRUST_EMAILS would let anyone/);
    expect(readSettings({ ...shared, TENANTRY_OIDC_A_ENTRA_TENANT_IDS: OURS }).oauthProviders).toHaveLength(1);
    expect(() => readSettings({ ...shared, TENANTRY_OIDC_A_ENTRA_TENANT_IDS: "example.com" })).toThrow("UUIDs");
    const dotCom = { ...github.env, TENANTRY_GITHUB_URL: "", TENANTRY_GITHUB_TRUST_EMAILS: "true" };
    expect(() => readSettings(dotCom)).toThrow(/^TENANTRY_GITHUB_TRUST_EMAILS would let anyone/);
  });
});

test("the client secret goes in the header if so set, though the issuer also takes it in the body", async () => {
  await signIn("plain", {});
  await signIn("trusted", {});
  expect(issuer.authorizations.slice(-2)).toEqual([undefined, expect.stringMatching(/^Basic /)]);
});

test("an issuer that lists both methods and takes only Basic works, and is asked the wrong way only once", async () => {
  issuer.takeOnlyBasic(401, { error: "invalid_client" });
  await signIn("plain", {});
  await signIn("plain", {});
  const basic = expect.stringMatching(/^Basic /);
  expect(issuer.authorizations.slice(-3)).toEqual([undefined, basic, basic]);
});

describe.each([403, 404])("a provider that answers %i when asked for emails", (status) => {
  test("at GitHub still signs a linked identity in, and tells a new one why not", async () => {
    const user = githubUser(newEmail());
    const { id } = await signInAt(t, "github", github, user);
    expect((await signInAt(t, "github", github, { ...user, emailsStatus: status })).id).toBe(id);
    const stranger = githubUser(newEmail(), { emailsStatus: status });
    await expect(signInAt(t, "github", github, stranger)).rejects.toThrow("withholds the list of emails");
  });

  test("at userinfo does the same", async () => {
    const { id } = await signIn("plain", { sub: `withheld-${status}` });
    userInfo({}, status);
    expect((await signIn("plain", { sub: `withheld-${status}`, email: undefined })).id).toBe(id);
    expect(await outcomeOf(signIn("plain", { email: undefined }))).toBe("EMAIL_NOT_VERIFIED");
  });
});
