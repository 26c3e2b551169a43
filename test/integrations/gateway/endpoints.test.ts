import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ALL_TEAM_MEMBERS, createScene, ONLY_ME } from "../../access/checks/scene.js";
import { browserOf } from "../../support/browser.js";
import { advanceClock, MINUTE } from "../../support/clock.js";
import { withConnection } from "../../support/database.js";
import { failureOf, outcomeOf, times } from "../../support/failures.js";
import { byId, PASSWORD } from "../../support/people.js";
import { untilBlocked } from "../../support/probes.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { eventsOf } from "../../support/workspaces.js";
import { expectAllowanceToHold } from "./allowance.js";
import { bearer, send, useFolder } from "./support.js";

const { save } = useFolder();
const ROUTES = `routes:
  - { method: GET, path: /health, public: true }
  - { method: GET, path: "/w/{tenant}/datasets/{resource}", permission: dataset.view }
  - { method: POST, path: "/w/{tenant}/datasets", permission: dataset.create, metered: true }
  - { method: GET, path: /page, permission: tenant.view, csrf: false }
  - { method: GET, path: /report, permission: report.export }
  - { method: "*", path: "/tool/{tenant}", permission: tenant.view }
`;
const MODEL = "extends: dify\npermissions: [report.export]\n";
const env = { TENANTRY_GATEWAY_ROUTES: save("routes.yaml", ROUTES), TENANTRY_MODEL: save("model.yaml", MODEL) };
const t = useTenantry({ env });
let scene;
let proxy;

beforeAll(async () => {
  scene = await createScene(t);
  proxy = await t.service("check");
});

function ask(method, path, headers = {}, server = t) {
  const original = { "x-forwarded-method": method, "x-forwarded-uri": path, "x-tenantry-key": proxy.secret };
  return send(server.httpUrl, "GET", "/gateway/forward-auth?the=clients", { ...original, ...headers });
}

async function replicaWith(more = {}) {
  const replica = await startTenantry({ beside: t, env: { ...env, ...more } });
  onTestFinished(() => replica.stop());
  return replica;
}

test("a super admin who is no member passes only with a method that reads", async () => {
  const { tenantId, ...owner } = await t.owner();
  const outcome = async (method, who) => (await ask(method, `/tool/${tenantId}`, bearer(who))).reason ?? "OK";
  const methods = ["GET", "HEAD", "DELETE", "POST", "PUT", "PATCH"];
  expect(await Promise.all(methods.map((method) => outcome(method, t.root)))).toEqual([
    "OK",
    "OK",
    ...times(4, () => "NOT_A_MEMBER"),
  ]);
  expect(await outcome("DELETE", owner)).toBe("OK");
});

test("a yes sets all four headers, empty or not", async () => {
  const { headers } = await ask("GET", "/health");
  const ours = Object.entries(headers).filter(([name]) => name.startsWith("x-tenantry-"));
  expect(ours.map(([, value]) => value)).toEqual(["", "", "", ""]);
});

test("a proxy with no good key learns nothing, not even which routes exist", async () => {
  const revoked = await t.service("check");
  await t.root.admin.revokeServiceKey({ serviceKeyId: revoked.id });
  for (const key of ["", revoked.secret, (await t.service("directory")).secret, scene.owner.accessToken]) {
    for (const path of ["/health", "/page", "/none", "/.."]) {
      const answer = await ask("GET", path, { ...bearer(scene.owner), "x-tenantry-key": key });
      expect(answer).toMatchObject({ status: 403, reason: "GATEWAY_KEY_INVALID" });
    }
  }
});

test("an endpoint never falls back to another's headers", async () => {
  const key = { "x-tenantry-key": proxy.secret };
  const original = { ...key, "x-original-method": "GET", "x-original-uri": "/health" };
  const forwarded = { ...key, "x-forwarded-method": "GET", "x-forwarded-uri": "/health" };
  const reasonAt = async (path, headers) => (await send(t.httpUrl, "GET", `/gateway/${path}`, headers)).reason ?? "yes";
  expect(await reasonAt("nginx", original)).toBe("yes");
  expect(await reasonAt("nginx", forwarded)).toBe("GATEWAY_REQUEST_UNCLEAR");
  expect(await reasonAt("forward-auth", original)).toBe("GATEWAY_REQUEST_UNCLEAR");
  expect(await reasonAt("envoy/page", { ...original, ...forwarded })).toBe("CREDENTIAL_MISSING");
  const twice = { ...original, "x-original-uri": ["/health?", "/page"] };
  expect(await reasonAt("nginx", twice)).toBe("GATEWAY_REQUEST_UNCLEAR");
});

test("Envoy's request has the client's method and path, which cannot lead to another page of ours", async () => {
  const envoy = (method, path, who) =>
    send(t.httpUrl, method, `/gateway/envoy${path}`, { "x-tenantry-key": proxy.secret, ...bearer(who) });
  const create = `/w/${scene.tenantId}/datasets?a=b`;
  expect(await envoy("POST", create, scene.editor)).toMatchObject({
    status: 200,
    headers: { "x-tenantry-account-id": scene.editor.id },
  });
  const denied = await envoy("POST", create, scene.normal);
  expect([denied.status, JSON.parse(denied.text).reason]).toEqual([403, "PERMISSION_MISSING"]);
  for (const path of ["/../../healthz", "/%2e%2e/%2e%2e/healthz", "\\..\\..\\healthz", "/../nginx", "", "*"]) {
    expect(await envoy("GET", path, scene.owner)).toMatchObject({ status: 403, reason: "GATEWAY_REQUEST_UNCLEAR" });
  }
});

test("ids in the path are read as a check reads them", async () => {
  const { tenantId, normal, editor } = scene;
  const reasonFor = async (tenant, id) =>
    (await ask("GET", `/w/${tenant}/datasets/${id}`, bearer(normal))).reason ?? "yes";
  const { id } = await scene.register("dataset", editor, ALL_TEAM_MEMBERS);
  const named = { tenantId, type: "dataset", id: "数据 1", creatorId: editor.id, visibility: ALL_TEAM_MEMBERS };
  await scene.service.registerResource(named);
  expect(await reasonFor(tenantId.toUpperCase(), id.toUpperCase())).toBe("yes");
  expect(await reasonFor(tenantId, encodeURIComponent(named.id))).toBe("yes");
  expect(await reasonFor("current", id)).toBe("NOT_A_MEMBER");
  expect(await reasonFor(tenantId, "x".repeat(256))).toBe("INVALID_FIELD");
  const hidden = await scene.register("dataset", editor, ONLY_ME);
  expect(await reasonFor(tenantId, hidden.id)).toBe(await reasonFor(tenantId, "none"));
});

test("a page can do without the CSRF token, but not without a live session", async () => {
  const browser = browserOf(t.httpUrl);
  await browser.accounts.login({ email: scene.normal.email, password: PASSWORD, useCookies: true });
  const cookie = browser.header();
  expect((await ask("GET", "/page", { cookie })).headers["x-tenantry-tenant-id"]).toBe(scene.tenantId);
  await browser.accounts.logout({});
  expect((await ask("GET", "/page", { cookie })).status).toBe(401);
});

test("a route can belong to one workspace, and with no routes all is denied", async () => {
  const tool = `routes: [{ method: "*", path: /**, permission: tenant.view, tenant: ${scene.tenantId} }]`;
  const replica = await replicaWith({ TENANTRY_GATEWAY_ROUTES: save("tool.yaml", tool) });
  expect((await ask("DELETE", "/a/b", bearer(scene.normal), replica)).status).toBe(200);
  expect((await ask("GET", "/", bearer(await t.owner()), replica)).reason).toBe("NOT_A_MEMBER");
  const bare = await replicaWith({ TENANTRY_GATEWAY_ROUTES: "" });
  expect(await ask("GET", "/health", {}, bare)).toMatchObject({ status: 403, reason: "GATEWAY_ROUTE_MISSING" });
});

test("the gateway and AuthZEN share the checks' limit, metrics and log", async () => {
  const replica = await replicaWith({ TENANTRY_MAX_CHECKS: "1" });
  const traceId = "0af7651916cd43dd8448eb211c80319c";
  const headers = { ...bearer(scene.normal), traceparent: `00-${traceId}-b7ad6b7169203331-01` };
  const evaluate = () =>
    send(
      replica.httpUrl,
      "POST",
      `/authzen/${scene.tenantId}/access/v1/evaluation`,
      { ...bearer(proxy.secret), "content-type": "application/json" },
      JSON.stringify({
        subject: { type: "user", id: scene.normal.id },
        action: { name: "create" },
        resource: { type: "dataset", id: "" },
      }),
    );
  await withConnection(t.database.url, async (client) => {
    await client.query("begin; lock api_keys");
    const waiting = ask("GET", "/page", headers, replica);
    await untilBlocked(t.database, 1);
    const overloaded = { status: 503, reason: "OVERLOADED", headers: { "retry-after": "1" } };
    expect(await ask("GET", "/page", headers, replica)).toMatchObject(overloaded);
    expect(await evaluate()).toMatchObject(overloaded);
    await client.query("commit");
    expect((await waiting).status).toBe(200);
  });
  expect((await evaluate()).text).toBe('{"decision":false}');
  expect((await send(replica.httpUrl, "GET", "/metrics")).text.split("\n")).toEqual(
    expect.arrayContaining([
      'tenantry_calls_total{rpc="Gateway/ForwardAuth",code="ok"} 1',
      'tenantry_calls_total{rpc="AuthZen/Evaluation",code="ok"} 1',
      'tenantry_decisions_total{reason="ALLOWED"} 1',
      'tenantry_decisions_total{reason="PERMISSION_MISSING"} 1',
      'tenantry_refusals_total{limit="checks"} 2',
      'tenantry_calls_in_flight{kind="checks"} 0',
    ]),
  );
  expect(replica.logs.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ rpc: "Gateway/ForwardAuth", traceId, callerId: proxy.id }),
  );
});

describe("the allowance", () => {
  async function ownerWith(requestsPerMinute) {
    const owner = await t.owner();
    await t.root.tenants.setTenantPlan({ tenantId: owner.tenantId, requestsPerMinute });
    return owner;
  }
  const create = (who, { tenantId } = who, server = t) => ask("POST", `/w/${tenantId}/datasets`, bearer(who), server);
  const spend = ({ tenantId }, server = t) => server.as(proxy.secret).permissions.spendAllowance({ tenantId });

  test("parallel requests through two replicas pass exactly it, and never spend another workspace's", async () => {
    await expectAllowanceToHold(t, [t, await replicaWith()]);
  });

  test("denials, plain checks and other routes spend nothing, and go on once it is spent", async () => {
    const owner = await ownerWith(2);
    const member = await t.member(owner);
    async function everythingElse() {
      expect((await create(member)).reason).toBe("PERMISSION_MISSING");
      expect((await create(scene.owner, owner)).reason).toBe("NOT_A_MEMBER");
      expect((await ask("GET", "/page", bearer(member))).status).toBe(200);
      const check = { subject: byId(owner), permission: "dataset.create" };
      expect((await proxy.permissions.checkPermission(check)).allowed).toBe(true);
    }
    await everythingElse();
    expect(await spend(owner)).toMatchObject({ requestsPerMinute: 2, remaining: 1 });
    expect((await create(owner)).status).toBe(200);
    expect((await create(owner)).status).toBe(429);
    const refusal = await failureOf(spend(owner));
    expect(refusal).toMatchObject({ code: "ResourceExhausted", reason: "ALLOWANCE_SPENT" });
    expect(refusal.retryAfterSeconds).toBeLessThanOrEqual(60);
    await everythingElse();
    await advanceClock(MINUTE);
    expect((await spend(owner)).remaining).toBe(1);
  });

  test("it is unlimited by default, and a plan changes it at once", async () => {
    const owner = await t.owner();
    const { tenantId } = owner;
    const plan = (requestsPerMinute) => t.root.tenants.setTenantPlan({ tenantId, requestsPerMinute });
    expect(await spend(owner)).toMatchObject({ requestsPerMinute: 0 });
    await plan(1);
    expect((await owner.tenants.getTenant({ tenantId })).tenant.requestsPerMinute).toBe(1);
    for (const status of [200, 429, 429]) expect((await create(owner)).status).toBe(status);
    await plan(2);
    expect((await create(owner)).status).toBe(200);
    expect((await plan(undefined)).tenant.requestsPerMinute).toBe(2);
    await plan(0);
    for (const { status } of await Promise.all(times(3, () => create(owner)))) expect(status).toBe(200);
    const events = await eventsOf(t, tenantId, "tenant.plan_changed");
    expect(events.map(({ after }) => after.requests_per_minute)).toEqual([1, 2, 0]);
    expect(await failureOf(plan(-1))).toMatchObject({ field: "requests_per_minute" });
    await owner.tenants.archiveTenant({ tenantId });
    expect(await outcomeOf(spend(owner))).toBe("TENANT_ARCHIVED");
    expect(await outcomeOf(spend({ tenantId: owner.id }))).toBe("TENANT_NOT_FOUND");
  });
});

test("a route whose permission the model drops denies, and stops the next start", async () => {
  expect((await ask("GET", "/report", bearer(scene.owner))).status).toBe(200);
  await t.root.admin.applyModel({ source: "extends: dify" });
  const answer = await ask("GET", "/report", bearer(scene.owner));
  expect(answer).toMatchObject({ status: 403, reason: "GATEWAY_ROUTE_OUTDATED" });
  expect((await ask("GET", "/page", bearer(scene.owner))).status).toBe(200);
  await expect(startTenantry({ beside: t, env })).rejects.toThrow(
    /routes\.yaml:6:47: "report.export" is not a permission/,
  );
});
