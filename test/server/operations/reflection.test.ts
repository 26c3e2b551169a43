import { expect, test } from "vitest";
import { runProgram } from "../../support/process.js";
import { useTenantry } from "../../support/tenantry.js";

const t = useTenantry();

/** buf is given no schema, so it asks the server for one. */
async function curl(path, ...flags) {
  const url = `http://${t.grpcAddress}${path}`;
  const args = ["curl", "--protocol", "grpc", "--http2-prior-knowledge", ...flags, url];
  const { code, stdout, stderr } = await runProgram("node_modules/.bin/buf", args);
  expect(code, stderr).toBe(0);
  return stdout;
}

test("reflection describes the methods of every service", async () => {
  const methods = (await curl("", "--list-methods")).trim().split("\n");
  expect([...new Set(methods.map((method) => method.split("/")[0]))]).toEqual([
    "grpc.health.v1.Health",
    "tenantry.v1.AccountService",
    "tenantry.v1.AdminService",
    "tenantry.v1.DomainService",
    "tenantry.v1.EventService",
    "tenantry.v1.PermissionService",
    "tenantry.v1.ProvisioningService",
    "tenantry.v1.SsoService",
    "tenantry.v1.TenantService",
  ]);
});

test("health can be called without its proto file", async () => {
  expect(JSON.parse(await curl("/grpc.health.v1.Health/Check"))).toEqual({ status: "SERVING" });
  const { statuses } = JSON.parse(await curl("/grpc.health.v1.Health/List"));
  expect(statuses["tenantry.v1.PermissionService"]).toEqual({ status: "SERVING" });
});
