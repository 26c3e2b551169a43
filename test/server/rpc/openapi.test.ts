import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { SERVICES } from "../../../gen/index.js";
import { useTenantry } from "../../support/tenantry.js";

const t = useTenantry();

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
