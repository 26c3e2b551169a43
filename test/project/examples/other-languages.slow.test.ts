import { mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { PROJECT, runProgram } from "../../support/process.js";
import { findCondaProgram, findProgram } from "../../support/programs.js";
import { useTenantry } from "../../support/tenantry.js";

const t = useTenantry();

test.skipIf(!findProgram("protoc-gen-go") || !findProgram("protoc-gen-go-grpc"))("buf generates Go", async () => {
  const out = await mkdtemp(join(tmpdir(), "tenantry-go-"));
  onTestFinished(() => rm(out, { recursive: true }));
  const args = ["generate", "proto", "--template", "examples/go/buf.gen.yaml", "--output", out];
  expect(await runProgram(`${PROJECT}node_modules/.bin/buf`, args)).toMatchObject({ code: 0, stderr: "" });
  const folder = join(out, "gen/tenantry/v1");
  const expected = (await readdir(`${PROJECT}proto/tenantry/v1`)).map((name) => name.replace(".proto", ".pb.go"));
  expect(await readdir(folder)).toEqual(expect.arrayContaining(expected));
  const client = await readFile(join(folder, "permission_service_grpc.pb.go"), "utf8");
  expect(client).toMatch(/^package tenantryv1$.*^func NewPermissionServiceClient\(/ms);
});

describe.skipIf(!findCondaProgram("grpcurl") || !findProgram("bash"))("grpcurl", () => {
  const grpcurl = async (...args) => (await runProgram("grpcurl", ["-plaintext", t.grpcAddress, ...args])).stdout;

  test("describe shows the comments of RPCs, fields and enum values", async () => {
    expect(await grpcurl("describe", "tenantry.v1.EventService")).toContain("// Fails with: CURSOR_EXPIRED.");
    expect(await grpcurl("describe", "tenantry.v1.Actor")).toMatch(/\/\/ The kind of actor\.\n.*ActorType type = 1/);
    expect(await grpcurl("describe", "tenantry.v1.Theme")).toMatch(/\/\/ Dark\.\n +THEME_DARK = 2/);
  });

  test("the README's lines end in an allowed and a denied check", async () => {
    const readme = await readFile(`${PROJECT}README.md`, "utf8");
    const lines = /```sh\n(grpcurl .*?)```/s.exec(readme)[1].replaceAll("127.0.0.1:50051", t.grpcAddress);
    const env = { ANA: t.root.id, KEY: (await t.service("check")).secret };
    const { stdout, stderr } = await runProgram("bash", ["-c", lines], { env });
    // Its first line repeats the setup that came before it.
    expect(stderr).toContain("ALREADY_SET_UP");
    expect(JSON.parse(`[${stdout.replace(/^}\s*{/m, "},{")}]`)).toMatchObject([{ allowed: true }, { allowed: false }]);
  });
});
