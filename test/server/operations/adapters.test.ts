import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { bearer, send } from "../../integrations/gateway/support.js";
import { outcomeOf } from "../../support/failures.js";
import { holdTenant, metricsOf, untilBlocked } from "../../support/probes.js";
import { useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { rename } from "./calls.js";

const spans = [];
const collector = createServer(async (request, response) => {
  spans.push(...(await json(request)).resourceSpans[0].scopeSpans[0].spans);
  response.end("{}");
});
afterAll(() => collector.close().closeAllConnections());
const t = useTenantry(async () => {
  await once(collector.listen(0, "127.0.0.1"), "listening");
  process.env.OTEL_BSP_SCHEDULE_DELAY = "20";
  const env = {
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${collector.address().port}`,
    TENANTRY_GITHUB_CLIENT_ID: "id",
    TENANTRY_GITHUB_CLIENT_SECRET: "the provider's secret",
    TENANTRY_MAX_COMMANDS: "1",
  };
  return { env };
});
let token;
beforeAll(async () => {
  delete process.env.OTEL_BSP_SCHEDULE_DELAY;
  token = await t.root.tenants.createScimToken({ defaultRole: "normal" });
});

const STATE = "hush".repeat(11).slice(1);
const SSO = `/sso/${randomUUID()}`;
const REQUESTS = [
  ["Scim/GetUsers", "GET", '/scim/v2/Users?filter=userName%20eq%20"hush"', undefined, 200, "ok"],
  ["Scim/CreateUsers", "POST", "/scim/v2/Users", '{"password": "hush"', 400, "invalid_argument"],
  ["Scim/DeleteGroups", "DELETE", `/scim/v2/Groups/${randomUUID()}`, undefined, 404, "not_found"],
  ["Scim/Discover", "GET", "/scim/v2/ServiceProviderConfig", undefined, 200, "ok"],
  ["Sso/Callback", "POST", `${SSO}/callback`, `RelayState=${STATE}&SAMLResponse=hush`, 400, "invalid_argument"],
  ["Sso/Start", "GET", `${SSO}/start?login_hint=hush`, undefined, 404, "not_found"],
  ["Sso/Metadata", "GET", `${SSO}/metadata`, undefined, 404, "not_found"],
  ["Sso/RequestForm", "GET", `${SSO}/request?RelayState=${STATE}`, undefined, 404, "not_found"],
  ["OAuth/Callback", "GET", `/oauth/callback/github?state=${STATE}&code=hush`, undefined, 400, "invalid_argument"],
  ["Jwks/GetKeys", "GET", "/.well-known/jwks.json", undefined, 200, "ok"],
];

test.each(REQUESTS)(
  "%s has a log line, a metric and a span, with no secret",
  async (rpc, method, path, body, status, code) => {
    const requestId = randomUUID();
    const answer = await send(t.httpUrl, method, path, { ...bearer(token.secret), "x-request-id": requestId }, body);
    expect(answer.status).toBe(status);
    const caller = rpc.startsWith("Scim")
      ? { caller: "scim_token", callerId: token.scimToken.id }
      : { caller: "anonymous" };
    const outcome = code === "ok" ? { msg: "call" } : { msg: "call failed" };
    const lines = t.logs.filter((line) => line.includes(requestId)).map((line) => JSON.parse(line));
    expect(lines).toMatchObject([{ rpc, ip: "127.0.0.1", ...caller, ...outcome }]);
    // A refusal has Tenantry's reason, or else the status with which the protocol refused.
    if (code !== "ok")
      expect(lines[0].reason ?? lines[0].status).toBe(method === "DELETE" ? "GROUP_NOT_FOUND" : status);
    expect((await metricsOf(t))[`tenantry_calls_total{rpc="${rpc}",code="${code}"}`]).toBe(1);
    const span = await until("the span", () => spans.find(({ traceId }) => traceId === lines[0].traceId));
    expect(span.name).toBe(`tenantry.${rpc}`);
    for (const secret of ["hush", token.secret]) expect(JSON.stringify([t.logs, spans])).not.toContain(secret);
  },
);

test("each is refused past the limit on commands in flight", async () => {
  const release = await holdTenant(t.database, t.root.tenantId);
  const held = outcomeOf(rename(t.root, "Held"));
  await untilBlocked(t.database, 1);
  for (const [rpc, method, path, body] of REQUESTS) {
    const { status, headers } = await send(t.httpUrl, method, path, bearer(token.secret), body);
    expect([rpc, status, Number(headers["retry-after"]) > 0]).toEqual([rpc, 503, true]);
  }
  await release();
  expect(await held).toBe("OK");
});
