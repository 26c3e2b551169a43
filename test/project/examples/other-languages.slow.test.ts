import { mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, onTestFinished, test } from "vitest";
import { SERVICES } from "../../../gen/index.js";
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

describe.skipIf(!findCondaProgram("grpcurl"))("grpcurl", () => {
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

test("/openapi.json is valid OpenAPI 3.1, has every unary RPC, and fits what the port takes and answers", async () => {
  const document = await (await fetch(`${t.httpUrl}/openapi.json`)).json();
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  const unary = Object.values(SERVICES).flatMap(({ methods }) => methods.filter((one) => one.methodKind === "unary"));
  expect(Object.keys(document.paths).sort()).toEqual(
    unary.map(({ parent, name }) => `/${parent.typeName}/${name}`).sort(),
  );

  // Closed, so that a field which the document lacks or misnames is noticed.
  for (const schema of Object.values(document.components.schemas)) schema.additionalProperties = false;
  const ajv = new Ajv2020({ strict: false, validateFormats: false }).addSchema(document, "api");
  function expectFit({ content }, value) {
    ajv.validate({ $ref: `api${content["application/json"].schema.$ref}` }, value);
    expect(ajv.errors).toBeNull();
  }
  for (const [rpc, request, status] of [
    ["AccountService/GetCurrentAccount", {}, 200],
    [
      "PermissionService/CheckPermission",
      { subject: { accountId: t.root.id }, permission: "app.view", explain: true },
      200,
    ],
    ["PermissionService/GetCatalog", {}, 200],
    ["AdminService/SearchEvents", { pageSize: 5 }, 200],
    ["TenantService/CreateTenant", { name: " " }, 400],
  ]) {
    const { requestBody, responses } = document.paths[`/tenantry.v1.${rpc}`].post;
    expectFit(requestBody, request);
    const headers = { "content-type": "application/json", authorization: `Bearer ${t.root.accessToken}` };
    const response = await fetch(`${t.httpUrl}/tenantry.v1.${rpc}`, {
      method: "POST",
      headers,
      body: JSON.stringify(request),
    });
    expect(response.status).toBe(status);
    expectFit(responses[status] ?? responses.default, await response.json());
  }
});
