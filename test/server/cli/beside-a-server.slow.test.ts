import { randomUUID } from "node:crypto";
import { decodeProtectedHeader } from "jose";
import { describe, expect, test } from "vitest";
import { ActorType } from "../../../gen/tenantry/v1/event_pb.js";
import { outcomeOf, tally, times } from "../../support/failures.js";
import { byId } from "../../support/people.js";
import { runCli } from "../../support/process.js";
import { findProgram } from "../../support/programs.js";
import { startRedis } from "../../support/redis.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { refusal, runJson } from "./support.js";

const guessWrong = (server, { email }, count) => tally(times(count, () => server.login(email, "wrong password 1")));

describe("on the server's PostgreSQL", () => {
  const t = useTenantry();
  const cli = (commandLine, input?) => runJson(commandLine, { env: t.environment, input });

  test("super admins are set, listed and removed, and the last one stays", async () => {
    const ana = await t.loner("ana@example.com");
    const remove = (email) => cli(`super-admin remove --email ${email} --confirm`);
    expect(await cli("super-admin set --email Ana@Example.COM")).toMatchObject({ code: 0, changed: true });
    expect(await outcomeOf(ana.admin.searchAccounts({}))).toBe("OK");
    expect((await cli("super-admin list")).superAdmins.map(({ id }) => id)).toEqual([ana.id, t.root.id]);

    const both = await Promise.all([remove(ana.email), remove(t.root.email)]);
    expect(both.map(({ code, error }) => `${code} ${error?.reason ?? "OK"}`).sort()).toEqual([
      "0 OK",
      "1 LAST_SUPER_ADMIN",
    ]);
    expect(await tally([ana, t.root].map(({ admin }) => admin.searchAccounts({})))).toEqual({
      OK: 1,
      SUPER_ADMIN_REQUIRED: 1,
    });
    await cli("super-admin set --email root@example.com");
    expect(await cli("super-admin set --email nobody@example.com")).toMatchObject(refusal("ACCOUNT_NOT_FOUND"));
  });

  test("a service key works once created, is listed without its secret, and stops once revoked", async () => {
    const env = t.environment;
    const created = await runCli(["service-key", "create", "--name", "应用 service", "--scopes", "check, events"], {
      env,
    });
    const secret = created.stdout.trim();
    const check = () =>
      outcomeOf(t.as(secret).permissions.checkPermission({ subject: byId(t.root), permission: "app.view" }));
    expect(await check()).toBe("OK");
    const { stdout } = await runCli(["service-key", "list"], { env });
    expect(stdout).not.toContain(secret);
    const [, id] = /^(\S+) .* check,events {2}应用 service$/m.exec(stdout);
    expect(await cli(`service-key revoke --id ${id}`)).toMatchObject({ code: 0, id });
    expect(await check()).toBe("CREDENTIAL_INVALID");
    expect(await cli(`service-key revoke --id ${id}`)).toMatchObject(refusal("SERVICE_KEY_NOT_FOUND"));
  });

  test("a reset keeps the password's spaces, ends sessions, lifts the lockout and tells the account", async () => {
    const ana = await t.loner();
    await guessWrong(t, ana, 5);
    expect(await cli(`reset-password --email ${ana.email}`, " new password 2 \r\n")).toMatchObject({ code: 0 });
    expect(await outcomeOf(ana.accounts.getCurrentAccount({}))).toBe("CREDENTIAL_INVALID");
    expect(await outcomeOf(t.login(ana.email))).toBe("WRONG_PASSWORD");
    expect(await outcomeOf(t.login(ana.email, " new password 2 "))).toBe("OK");
    expect((await t.mail.next(ana.email)).subject).toMatch(/password/);
  });

  test("a lockout is lifted, in the operator's name", async () => {
    const ana = await t.loner();
    await guessWrong(t, ana, 5);
    expect(await outcomeOf(t.login(ana.email))).toBe("LOCKED_OUT");
    expect(await cli(`lift-lockout --email ${ana.email}`)).toMatchObject({ code: 0, account: { id: ana.id } });
    expect(await outcomeOf(t.login(ana.email))).toBe("OK");
    const { events } = await t.root.admin.searchEvents({ filter: { types: ["auth.lockout_lifted"] } });
    expect(events).toMatchObject([{ targetId: ana.id, actor: { type: ActorType.OPERATOR } }]);
  });

  test("a new signing key signs at once, and nobody is signed out", async () => {
    const { kid } = await cli("rotate signing-key");
    expect(decodeProtectedHeader(t.root.accessToken).kid).not.toBe(kid);
    expect(decodeProtectedHeader((await t.login(t.root.email)).accessToken).kid).toBe(kid);
    expect(await outcomeOf(t.root.accounts.getCurrentAccount({}))).toBe("OK");
  });

  test("a workspace's new key leaves old ciphertexts readable", async () => {
    const { tenantId } = t.root;
    const { tenants } = await t.service("credentials");
    const { ciphertext } = await tenants.encryptCredential({ tenantId, plaintext: "a provider's key" });
    const { publicKey, keyVersion } = await cli(`rotate tenant-key --tenant-id ${tenantId}`);
    expect(keyVersion).toBe(2);
    expect((await t.root.tenants.getTenant({ tenantId })).tenant.publicKey).toBe(publicKey);
    expect((await tenants.decryptCredential({ tenantId, ciphertext })).plaintext).toBe("a provider's key");
    expect(await cli(`rotate tenant-key --tenant-id ${randomUUID()}`)).toMatchObject(refusal("TENANT_NOT_FOUND"));
  });

  test.each([
    ["name <> 'confidential'", "23514"],
    ["name::int > 0", "22P02"],
  ])("an unexpected error names its cause but shows no value of its statement: %s", async (check, cause) => {
    await t.database.query(`alter table service_keys add constraint trap check (${check}) not valid`);
    const args = ["service-key", "create", "--name", "confidential", "--scopes", "check"];
    const { code, stdout, stderr } = await runCli(args, { env: t.environment });
    await t.database.query("alter table service_keys drop constraint trap");
    expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/confidential|insert into/);
  });
});

describe.skipIf(!findProgram("redis-server"))("with Redis", () => {
  test("lifting clears the count of wrong guesses while Redis is frozen", async () => {
    const redis = await startRedis();
    const t = await startTenantry({ env: { REDIS_URL: redis.hastyUrl } });
    try {
      await guessWrong(t, t.root, 4);
      redis.process.kill("SIGSTOP");
      expect(await runJson("lift-lockout --email root@example.com", { env: t.environment })).toMatchObject({ code: 0 });
      redis.process.kill("SIGCONT");
      expect(await guessWrong(t, t.root, 6)).toEqual({ WRONG_PASSWORD: 5, LOCKED_OUT: 1 });
    } finally {
      await redis.stop();
      await t.stop();
    }
  });
});
