import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as client from "../../../src/client/index.js";
import { startGithub } from "../../identity/oauth/github-stand-in.js";
import { outcomeOf } from "../../support/failures.js";
import { acceptAsNew } from "../../support/workspaces.js";
import { comparable, decisionsOf, everyoneIn } from "./questions.js";
import { openRelease, RELEASES, returnToTimeOf } from "./recorded.js";
import { finishAtGithub } from "./scene.js";

const github = await startGithub();
afterAll(() => github.stop());

describe.each(Object.entries(RELEASES))("the database that release %s wrote", (_, release) => {
  const { people, password, serviceKey, underWay, imported, ...scene } = release.scene;
  const [{ catalog }, ...answers] = release.answers;
  let t;

  beforeAll(async () => {
    await returnToTimeOf(release);
    t = await openRelease(release, github.env);
  });
  afterAll(() => t?.stop());

  test("has rows in every table, and migrating loses none", async () => {
    const after = await t.database.dump();
    for (const [table, rows] of Object.entries(t.rowsBefore)) {
      expect(rows.length, table).toBeGreaterThan(0);
      // The running server sends the mail and removes spent counters.
      if (table === "outbox" || table === "rate_limits") continue;
      expect(after[table]?.length, table).toBeGreaterThanOrEqual(rows.length);
    }
  });

  test.each(answers.filter(({ decisions }) => decisions))("gives the same decisions for $name", async (recorded) => {
    expect(await decisionsOf(t.call, serviceKey, { ...recorded, catalog })).toEqual(recorded.decisions);
  });

  test("gives the same lists and records", async () => {
    for (const { as, rpc, request, answer } of answers.filter(({ rpc }) => rpc)) {
      const today = await t.call(everyoneIn(release.scene)[as]?.accessToken ?? serviceKey, rpc, request);
      expect
        .soft(comparable(today, catalog), `${rpc} ${JSON.stringify(request)}`)
        .toMatchObject(comparable(answer, catalog));
    }
  });

  test("keeps passwords, Dify's too, and a ban and a lockout", async () => {
    expect((await t.login(people.owner.email, password)).id).toBe(people.owner.id);
    expect((await t.login(imported.email, imported.password)).id).toBe(imported.ownerId);
    expect(await outcomeOf(t.login(people.owner.email, "not the password 1"))).toBe("WRONG_PASSWORD");
    expect(await outcomeOf(t.login(people.banned.email, password))).toBe("ACCOUNT_BANNED");
    expect(await outcomeOf(t.login(scene.lockedOut, password))).toBe("LOCKED_OUT");
  });

  test("keeps sessions under both signing keys, and knows a refresh token that was spent", async () => {
    const whoIs = async ({ accessToken }) => (await t.as(accessToken).accounts.getCurrentAccount({})).account.id;
    const refresh = (refreshToken) => t.anonymous.accounts.refreshSession({ refreshToken });
    for (const person of [people.auditor, people.admin]) {
      expect(await whoIs(person)).toBe(person.id);
      expect(await whoIs((await refresh(person.refreshToken)).tokens)).toBe(person.id);
    }
    expect(await outcomeOf(refresh(scene.spentRefreshToken))).toBe("REFRESH_TOKEN_INVALID");
    expect(await outcomeOf(whoIs(people.admin))).toBe("CREDENTIAL_INVALID");
  });

  test("opens ciphertexts under every key version, and Dify's", async () => {
    expect(scene.ciphertexts).toHaveLength(3);
    for (const { tenantId, ciphertext, plaintext } of scene.ciphertexts) {
      expect(await t.as(serviceKey).tenants.decryptCredential({ tenantId, ciphertext })).toMatchObject({ plaintext });
    }
  });

  test("accepts an open invitation, and sends the one that waited in the outbox", async () => {
    const tenant = { id: scene.tenantId };
    expect(await acceptAsNew(t, underWay.invitationToken)).toMatchObject({ tenant, role: "auditor" });
    const { token } = await t.mail.next("queued@example.com");
    expect(await acceptAsNew(t, token)).toMatchObject({ tenant, role: "normal" });
  });

  test("takes a reset link, a mailed code and a sign-up code", async () => {
    const { accounts } = t.anonymous;
    await accounts.resetPassword({ token: underWay.resetToken, newPassword: "a newer password 2" });
    expect((await t.login(people.normal.email, "a newer password 2")).id).toBe(people.normal.id);
    const { tokens } = await accounts.completeRegistration({ ...underWay.registration, name: "New", password });
    const request = { signupCode: underWay.signupCode, language: "en-US", timeZone: "UTC" };
    const { account } = await t.as(tokens.accessToken).accounts.initializeAccount(request);
    expect(account.status).toBe(client.AccountStatus.ACTIVE);
  });

  test("finishes a sign-in that began at a linked provider", async () => {
    const { authorizationUrl, flowToken } = underWay.oauthFlow;
    const code = await finishAtGithub(github, t.httpUrl, authorizationUrl, scene.githubUser);
    expect((await t.anonymous.accounts.completeOAuthLogin({ flowToken, code })).account.id).toBe(people.editor.id);
  });
});
