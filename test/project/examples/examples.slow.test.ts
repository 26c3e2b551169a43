import { spawnSync } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { runProgram } from "../../support/process.js";
import { available } from "../../support/programs.js";
import { useTenantry } from "../../support/tenantry.js";

test("the demo plays its story, and each decision matches what the dataset service did", async () => {
  const { code, stdout, stderr } = await runProgram("npm", ["run", "--silent", "demo"], {
    env: { DATABASE_URL: "not for the demo" },
  });
  expect(code, stderr).toBe(0);
  expect(stdout.match(/^ {2}.*/gm).map((line) => line.trim().replace(/ +/g, " "))).toEqual([
    "dataset.view deny RESOURCE_NOT_SHARED Bo gets NotFound",
    "dataset.view allow ALLOWED Bo gets OK",
    "dataset.upload deny PERMISSION_MISSING Bo gets PermissionDenied",
    "His list of datasets: Recipes",
    "dataset.upload allow ALLOWED Bo gets OK",
    "dataset.view deny NOT_A_MEMBER Bo gets NotFound",
  ]);
});

const PYTHON = "/usr/bin/python3";
const hasGrpc = spawnSync(PYTHON, ["-c", "import grpc, grpc_tools"]).status === 0;

describe.skipIf(!available(hasGrpc, "Python's gRPC", "python3-grpcio python3-grpc-tools"))("Python", () => {
  const t = useTenantry();

  test("a client generated from proto/ gets an allow, a denial and an error", async () => {
    const sdk = await mkdtemp(join(tmpdir(), "tenantry-python-"));
    onTestFinished(() => rm(sdk, { recursive: true }));
    expect(await runProgram("examples/python/generate.sh", [sdk])).toMatchObject({ code: 0 });
    const env = { PYTHONPATH: sdk, SERVICE_KEY: (await t.service("check")).secret };
    const { id } = await t.member(t.root, "normal");
    const ask = (permission) =>
      runProgram(PYTHON, ["examples/python/check.py", t.grpcAddress, id, permission], { env });

    expect(await ask("app.use")).toMatchObject({ code: 0, stdout: "allow DECISION_REASON_ALLOWED\n" });
    expect(await ask("app.edit")).toMatchObject({ code: 0, stdout: "deny DECISION_REASON_PERMISSION_MISSING\n" });
    expect(await ask("app.fly")).toMatchObject({ code: 1, stderr: expect.stringContaining("INVALID_ARGUMENT") });
  });
});
