import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { PROJECT, runCli, runProgram } from "../../support/process.js";
import { findProgram } from "../../support/programs.js";
import { useTenantry } from "../../support/tenantry.js";

const t = useTenantry();
const folder = mkdtempSync(join(tmpdir(), "tenantry-tutorial-"));
afterAll(() => rmSync(folder, { recursive: true }));
// A command that touched the database would fail on this.
const OFFLINE = { env: { DATABASE_URL: "not a URL" } };

test.each(["documents", "code-hosting", "chat"])(
  "the example model %s passes its tests, with no database",
  async (name) => {
    const run = await runCli(
      ["model", "test", `examples/models/${name}.yaml`, `examples/models/${name}.test.yaml`],
      OFFLINE,
    );
    expect(run).toEqual({ code: 0, stdout: expect.stringMatching(/^\d\d passed, 0 failed\.\n$/), stderr: "" });
  },
);

test("a wrong expectation fails with its line and the reason, and a mistake with its place", async () => {
  const file = join(folder, "wrong.yaml");
  writeFileSync(file, "members: { one: guest }\nchecks:\n  - { member: one, allow: [doc.create] }\n");
  const failed = await runCli(["model", "test", "examples/models/documents.yaml", file], OFFLINE);
  expect(failed.code).toBe(1);
  expect(failed.stdout).toContain(`${file}:3: one should be allowed doc.create, but the answer is PERMISSION_MISSING`);
  const refused = await runCli(["model", "check", file], OFFLINE);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining(`${file}:2:1: "checks" is not a key`) });
});

test.skipIf(!findProgram("bash") || !findProgram("curl"))(
  "the tutorial's commands print what it says, and its types catch a misspelling",
  async () => {
    const page = readFileSync(`${PROJECT}docs/model-tutorial.md`, "utf8");
    const script = [...page.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block).join("");
    const prelude = `set -e; tenantry() { "${process.execPath}" "${PROJECT}dist/src/server/cli/main.js" "$@"; }\n`;
    const commands = prelude + script.replaceAll("http://127.0.0.1:8080", t.httpUrl).replace(/^# .*/gm, "echo @@");
    const run = await runProgram("bash", ["-c", commands], { cwd: folder, env: t.environment });
    expect(run).toMatchObject({ code: 0, stderr: "", stdout: expect.not.stringContaining('"code":') });
    const lastLines = run.stdout.split("@@\n").map((printed) => printed.trimEnd().split("\n").at(-1));
    const promised = script.match(/(?<=^# ).*/gm);
    expect(promised).toHaveLength(8);
    for (const [index, text] of promised.entries()) expect(lastLines[index] || lastLines[index - 1]).toContain(text);

    expect((await runCli(["model", "show"], { env: t.environment })).stdout).toBe(
      readFileSync(join(folder, "model.yaml"), "utf8"),
    );
    const use =
      'import type { Model } from "./model.js";\nconst names: Model["permission"][] = ["doc.view", "doc.veiw"];\n';
    writeFileSync(join(folder, "use.ts"), use);
    const compiled = await runProgram(`${PROJECT}node_modules/.bin/tsc`, ["--noEmit", "--pretty", "false", "use.ts"], {
      cwd: folder,
    });
    expect(compiled.stdout.match(/error.*?is not assignable/g)).toEqual([expect.stringContaining("doc.veiw")]);
  },
);
