import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { clientsOf } from "../../support/clients.js";
import { createDatabase } from "../../support/database.js";
import { outcomeOf } from "../../support/failures.js";
import { grpcJsTransport } from "../../support/grpc-transport.js";
import { PASSWORD } from "../../support/people.js";
import { PROJECT, spawnServer } from "../../support/process.js";
import { findProgram } from "../../support/programs.js";
import { SECRET_KEY, startTenantry } from "../../support/tenantry.js";
import { freePort, until } from "../../support/wait.js";
import { refusal, runJson } from "./support.js";

const SETUP = "setup --email Ana@Example.com --name Ana --tenant-name Acme";

test("a database is migrated and set up once, and its secret key rotated", async () => {
  const database = await createDatabase();
  onTestFinished(database.drop);
  const cli = (commandLine, more = {}) =>
    runJson(commandLine, {
      env: { DATABASE_URL: database.url, TENANTRY_SECRET_KEY: SECRET_KEY, ...more },
      input: PASSWORD,
    });
  expect((await cli("migrate")).applied).toContain("0001-initial-schema");
  expect(await cli("migrate")).toEqual({ code: 0, applied: [] });

  const setups = await Promise.all([cli(SETUP), cli(SETUP)]);
  expect(setups.sort((one, other) => one.code - other.code)).toMatchObject([
    { code: 0, account: { email: "ana@example.com", systemRole: "super_admin" } },
    refusal("ALREADY_SET_UP"),
  ]);
  expect(await database.query("select id, name from tenants")).toEqual([{ id: setups[0].tenantId, name: "Acme" }]);

  const newKey = { TENANTRY_SECRET_KEY: "the next secret key of the tests, just as long" };
  expect(await cli("rotate secret-key", newKey)).toMatchObject(refusal("CANNOT_RUN"));
  const rotation = await cli("rotate secret-key", { ...newKey, TENANTRY_SECRET_KEY_FALLBACK: SECRET_KEY });
  expect(rotation).toMatchObject({ code: 0, retiredKeys: 1 });
  expect(await cli("rotate secret-key", newKey)).toEqual({ code: 0, resealed: 0, retiredKeys: 0 });
});

test("a database that is out of reach is a failure that does not show its password", async () => {
  const env = {
    DATABASE_URL: `postgres://ana:hunter22@127.0.0.1:${await freePort()}/none`,
    TENANTRY_SECRET_KEY: SECRET_KEY,
  };
  const result = await runJson("super-admin list", { env });
  expect(result).toMatchObject(refusal("CANNOT_RUN"));
  expect(result.error.message).not.toContain("hunter22");
});

test("the embedded database is started for a command, shared with a server, and stopped after both", async () => {
  const cwd = await mkdtemp(join(tmpdir(), "tenantry-cli-"));
  onTestFinished(() => rm(cwd, { recursive: true, force: true }));
  const running = () => existsSync(join(cwd, ".tenantry/postgres/data/postmaster.pid"));
  const { account } = await runJson(SETUP, { cwd, input: `${PASSWORD}\n` });
  expect(running()).toBe(false);

  const server = await spawnServer({ TENANTRY_GRPC_PORT: "0", TENANTRY_HTTP_PORT: "0" }, { cwd });
  const transport = grpcJsTransport(server.grpcAddress);
  try {
    const { secret } = await runJson("service-key create --name Apps --scopes check", { cwd });
    expect(running()).toBe(true);
    const { result } = await clientsOf(transport).accounts.login({ email: "ana@example.com", password: PASSWORD });
    const question = {
      subject: { kind: { case: "accessToken", value: result.value.accessToken } },
      permission: "tenant.delete",
    };
    expect(await clientsOf(transport, secret).permissions.checkPermission(question)).toMatchObject({
      allowed: true,
      accountId: account.id,
    });
  } finally {
    transport.close();
    await server.stop();
  }
  expect((await runJson("service-key list", { cwd })).serviceKeys).toMatchObject([{ name: "Apps" }]);
  expect(running()).toBe(false);
});

test.skipIf(process.platform !== "linux" || !findProgram("script", "bsdutils"))(
  "at a terminal the password is asked for twice and never shown",
  async () => {
    const t = await startTenantry();
    onTestFinished(t.stop);
    async function reset(...answers) {
      const command = `'${process.execPath}' dist/src/server/cli/main.js reset-password --email root@example.com`;
      const child = spawn("script", ["-qec", command, "/dev/null"], {
        cwd: PROJECT,
        env: { ...process.env, ...t.environment },
      });
      const closed = once(child, "close");
      let screen = "";
      child.stdout.on("data", (text) => {
        screen += text;
      });
      for (const [index, answer] of answers.entries()) {
        await until("the prompt", () => screen.includes(["New password: ", "Once more: "][index]));
        child.stdin.write(answer);
      }
      const [code] = await closed;
      expect(screen).not.toContain("unseen");
      return code;
    }
    expect(await reset("unseen\x03")).toBe(130);
    expect(await reset("unseen word 1\r", "unseen word 2\r")).toBe(2);
    expect(await outcomeOf(t.login(t.root.email))).toBe("OK");
    expect(await reset("unseen word 3\r", "unseen word 3\r")).toBe(0);
    expect(await outcomeOf(t.login(t.root.email, "unseen word 3"))).toBe("OK");
  },
);
