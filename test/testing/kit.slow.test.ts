import { cp, mkdir, mkdtemp, readdir, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { launch, PROJECT, runCli, runProgram } from "../support/process.js";
import { findProgram } from "../support/programs.js";
import { until } from "../support/wait.js";

const ps = findProgram("ps", "procps");
const EXAMPLE = `${PROJECT}examples/express-notes`;
const read = (path) => readFile(path, "utf8");
const blocksOf = async (page, kind = "ts") =>
  [...(await read(`${PROJECT}docs/${page}`)).matchAll(new RegExp(`\`\`\`${kind}\n(.*?)\`\`\``, "gs"))].map(
    ([, code]) => code,
  );

/** A user's project, outside the checkout, with the built packages linked in and a temporary folder of its own. */
async function project() {
  const cwd = await mkdtemp(join(tmpdir(), "tenantry-user-"));
  onTestFinished(() => rm(cwd, { recursive: true, force: true }));
  const temporary = join(cwd, "tmp");
  await Promise.all([mkdir(temporary), mkdir(join(cwd, "node_modules/@tenantry"), { recursive: true })]);
  const others = ["express", "standardwebhooks", "tsx", "vitest"].map((name) => [name, `node_modules/${name}`]);
  for (const [name, path] of [["tenantry", ""], ["@tenantry/client", "packages/client"], ...others]) {
    await symlink(PROJECT + path, join(cwd, "node_modules", name));
  }
  await writeFile(join(cwd, "package.json"), '{ "type": "module" }');
  async function leftovers() {
    const { stdout } = await runProgram("ps", ["-eww", "-o", "args="]);
    const folders = (await readdir(temporary)).filter((name) => name.startsWith("tenantry-"));
    return [...stdout.split("\n").filter((line) => line.includes(temporary)), ...folders];
  }
  return { cwd, leftovers, options: { cwd, env: { TMPDIR: temporary, DATABASE_URL: "not for the kit" } } };
}

test.skipIf(!ps)("the recipes are the example's code, and its tests pass under node --test", async () => {
  const lines = (text) => text.trim().replace(/^ +/gm, "");
  const source = lines((await read(`${EXAMPLE}/app.ts`)) + (await read(`${EXAMPLE}/app.test.ts`)));
  const pieces = (await blocksOf("integrating.md")).flatMap((code) => lines(code).split("\n\n"));
  expect(pieces.length).toBeGreaterThan(10);
  expect(pieces.filter((piece) => !source.includes(piece))).toEqual([]);
  expect(await blocksOf("integrating.md", "yaml")).toEqual([await read(`${EXAMPLE}/model.yaml`)]);
  const words = (text) => text.match(/[\w.]+/g);
  const types = await runCli(["model", "types", `${EXAMPLE}/model.yaml`]);
  expect(words(await read(`${EXAMPLE}/model.ts`))).toEqual(words(types.stdout));

  const { cwd, options, leftovers } = await project();
  await cp(EXAMPLE, cwd, { recursive: true });
  const args = ["--import", "tsx", "--test", "--test-reporter=tap", "app.test.ts"];
  const { code, stdout } = await runProgram(process.execPath, args, options);
  expect(code, stdout).toBe(0);
  expect(stdout).toContain("# pass 3");
  expect(await leftovers()).toEqual([]);
});

test.skipIf(!ps)("the manual's test passes under vitest in parallel files, also where nothing calls stop", async () => {
  const { cwd, options, leftovers } = await project();
  const [code] = await blocksOf("testing.md");
  await writeFile(join(cwd, "one.test.ts"), code);
  await writeFile(join(cwd, "two.test.ts"), code.replace("kit.stop()", "{}"));
  const args = [
    "node_modules/vitest/vitest.mjs",
    "run",
    "--maxWorkers=2",
    "--testTimeout=60000",
    "--hookTimeout=60000",
  ];
  const run = await runProgram(process.execPath, [...args, "--reporter=json"], options);
  expect(JSON.parse(run.stdout), run.stderr).toMatchObject({ success: true, numPassedTests: 2 });
  await until("the kits to be gone", async () => (await leftovers()).length === 0);
});

test.skipIf(!ps)(
  "a bad option says what is wrong, and a kill -9 of the test process leaves nothing behind",
  async () => {
    const { options, leftovers } = await project();
    const program = `
    import { startTenantry } from "tenantry/testing";
    for (const bad of [{ env: { TENANTRY_REGISTRATON: "true" } }, { model: "types:\\n  doc: { action: [view] }" }]) {
      await startTenantry(bad).catch((error) => console.log(error.message));
    }
    const kit = await startTenantry();
    await kit.createToken({ id: crypto.randomUUID() }).catch((error) => console.log(error.message));
    console.log((await kit.admin.admin.listServiceKeys({})).serviceKeys[0].name, "is ready");
    setInterval(() => {}, 1000);`;
    const run = launch(process.execPath, ["--input-type=module", "-e", program], options);
    onTestFinished(() => run.child.kill("SIGKILL"));
    await until("the kit", () => run.stdout.includes("is ready") || run.child.exitCode !== null, 100_000);
    expect(run.stdout, run.stderr).toMatch(
      /TENANTRY_REGISTRATON is not a setting.*model\.yaml:2:.*No such account.*tests is ready/s,
    );
    expect(await leftovers()).not.toEqual([]);
    run.child.kill("SIGKILL");
    await until("the kit to be gone", async () => (await leftovers()).length === 0);
  },
);
