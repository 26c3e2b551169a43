import { mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { PROJECT, runCli } from "../../support/process.js";
import { refusal, runJson } from "./support.js";

const cwd = await mkdtemp(join(tmpdir(), "tenantry-cli-"));
afterAll(() => rm(cwd, { recursive: true, force: true }));

test("--version prints the package's", async () => {
  const { version } = JSON.parse(await readFile(join(PROJECT, "package.json"), "utf8"));
  expect(await runCli(["--version"], { cwd })).toEqual({ code: 0, stdout: `${version}\n`, stderr: "" });
});

test("--help lists the commands without loading the ORM or gRPC", async () => {
  const { code, stdout, stderr } = await runCli(["--help"], { cwd, env: { NODE_DEBUG: "esm" } });
  expect(code).toBe(0);
  for (const name of [
    "serve",
    "migrate",
    "setup",
    "super-admin",
    "service-key",
    "reset-password",
    "lift-lockout",
    "rotate",
  ]) {
    expect(stdout).toContain(`\n  ${name} `);
  }
  const loaded = new Set(stderr.match(/(?<=node_modules\/)(@[\w-]+\/)?[\w-]+/g));
  expect([...loaded]).toEqual(["commander"]);
});

test.each([
  ["fly", "USAGE"],
  ["super-admin set", "USAGE"],
  ["super-admin remove --email ana@example.com", "USAGE"],
  ["super-admin set --email ana", "INVALID_FIELD"],
  ["service-key create --name Apps --scopes check,everything", "INVALID_FIELD"],
  ["rotate tenant-key --tenant-id 7", "INVALID_FIELD"],
])("%s is a usage mistake", async (commandLine, reason) => {
  expect(await runJson(commandLine, { cwd })).toMatchObject(refusal(reason, 2));
});

test("a group without one of its commands shows its help and fails", async () => {
  expect(await runCli(["rotate"], { cwd })).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining("signing-key"),
  });
});

test.each([["--password=hunter22"], ["--password", "hunter22"], ["hunter22"]])(
  "a password in the arguments is refused and not repeated: %s",
  async (...extra) => {
    const { code, stdout, stderr } = await runCli(["reset-password", "--email", "ana@example.com", ...extra], { cwd });
    expect(code).toBe(2);
    expect(stdout + stderr).not.toContain("hunter22");
  },
);

test.each([
  ["nothing", ""],
  ["a weak password", "password\n"],
  ["two lines", "correct horse 1\ncorrect horse 1\n"],
  ["bytes that are not UTF-8", Buffer.from("contraseña 1", "latin1")],
  ["a megabyte", "a1".repeat(500_000)],
])("setup refuses %s on standard input, and creates nothing", async (_, input) => {
  const result = await runJson("setup --email ana@example.com --name Ana", { cwd, input });
  expect(result).toMatchObject(refusal("INVALID_FIELD", 2));
  expect(await readdir(cwd)).toEqual([]);
});

test.each([
  "super-admin list",
  "service-key create --name Apps --scopes check",
  "lift-lockout --email ana@example.com",
  "rotate secret-key",
])("%s, in a folder with no install, says so and creates none", async (commandLine) => {
  const { code, stdout, stderr } = await runCli(commandLine.split(" "), { cwd });
  expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
  expect(stderr).toMatch(/^There is no install in \S+\.tenantry\. .*\n$/);
  expect(await readdir(cwd)).toEqual([]);
});
