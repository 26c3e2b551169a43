import { gzipSync } from "node:zlib";
import { compressionGzip, createConnectTransport, createGrpcWebTransport } from "@connectrpc/connect-node";
import { describe, expect, test } from "vitest";
import { bearer, send } from "../../integrations/gateway/support.js";
import { clientsOf } from "../../support/clients.js";
import { failureOf } from "../../support/failures.js";
import { untilMetric } from "../../support/probes.js";
import { useTenantry } from "../../support/tenantry.js";
import { check } from "../operations/calls.js";

const t = useTenantry({
  env: { TENANTRY_WEB_URL: "https://app.example.com", TENANTRY_OAUTH_BASE_URL: "https://id.example.com/auth/" },
});
const JSON_TYPE = { "content-type": "application/json" };

async function post(rpc, body, headers = {}) {
  const all = { ...JSON_TYPE, ...bearer(t.root), ...headers };
  const { status, text } = await send(t.httpUrl, "POST", `/tenantry.v1.PermissionService/${rpc}`, all, body);
  const { message, details = [] } = JSON.parse(text);
  return { status, message, reason: details[0]?.debug.reason, field: details[1]?.debug.fieldViolations[0].field };
}

describe("gzip on the HTTP port", () => {
  test.each([
    ["Connect", createConnectTransport, true],
    ["Connect in JSON", createConnectTransport, false],
    ["gRPC-Web", createGrpcWebTransport, true],
  ])("%s takes it, within the size limit once unpacked", async (_name, create, useBinaryFormat) => {
    const options = { httpVersion: "1.1", useBinaryFormat, sendCompression: compressionGzip, compressMinBytes: 0 };
    const transport = create({ baseUrl: t.httpUrl, ...options });
    const root = clientsOf(transport, t.root.accessToken);
    expect((await check(root, t.root)).allowed).toBe(true);
    const tooLarge = await failureOf(root.tenants.createTenant({ name: "x".repeat(5_000_000) }));
    expect(tooLarge.reason).toBe("MESSAGE_TOO_LARGE");

    const stop = new AbortController();
    const { events } = clientsOf(transport, (await t.service("events")).secret);
    const messages = events.watchEvents({ fromStart: true }, { signal: stop.signal })[Symbol.asyncIterator]();
    await messages.next();
    expect((await messages.next()).value.event).toBeDefined();
    stop.abort();
    await untilMetric(t, "tenantry_buffered_bytes", 0);
  });

  test("damaged gzip and an unknown compression are refused by name", async () => {
    expect(await post("CheckPermission", "{}", { "content-encoding": "gzip" })).toMatchObject({
      status: 400,
      message: "The request is not valid gzip.",
    });
    expect(await post("CheckPermission", "{}", { "content-encoding": "snappy" })).toMatchObject({
      status: 501,
      message: expect.stringMatching(/snappy.*gzip/),
    });
  });

  test("AuthZEN takes it too", async () => {
    const { id, tenantId } = t.root;
    const question = {
      subject: { type: "user", id },
      action: { name: "view" },
      resource: { type: "tenant", id: tenantId },
    };
    const headers = { ...JSON_TYPE, ...bearer((await t.service("check")).secret), "content-encoding": "gzip" };
    const path = `/authzen/${tenantId}/access/v1/evaluation`;
    const { text } = await send(t.httpUrl, "POST", path, headers, gzipSync(JSON.stringify(question)));
    expect(JSON.parse(text).decision).toBe(true);
  });
});

test.each([
  ["CheckPermission", { permission: "app.view", resourceID: "hush" }, "resourceID"],
  ["CheckPermission", { subject: { acount_id: "hush" } }, "subject.acount_id"],
  [
    "BatchCheckPermissions",
    { checks: [{ resourceId: "a" }, { subject: { token: "hush" } }] },
    "checks[1].subject.token",
  ],
  ["CheckPermission", { [`tsk_${"hush".repeat(10)}`]: 1 }, undefined],
])("an unknown JSON field in %s %j is named, unless it may be a secret", async (rpc, request, field) => {
  const refusal = await post(rpc, JSON.stringify(request));
  expect(refusal).toMatchObject({ status: 400, reason: "MALFORMED_MESSAGE", field });
  expect(refusal.message).toContain(field ? `${field} is not a field of` : "Check its field names");
  expect(refusal.message).not.toContain("hush");
});

test.each([
  ["/console/", 200],
  ["/gateway/nginx", 403],
])("%s takes 64 KiB of headers, and more is refused in words and logged", async (path, status) => {
  const key = { "x-tenantry-key": (await t.service("check")).secret };
  const withCookies = (bytes) => send(t.httpUrl, "GET", path, { ...key, cookie: `theirs=${"hush".repeat(bytes / 4)}` });
  expect([(await withCookies(20_000)).status, (await withCookies(64_000)).status]).toEqual([status, status]);
  const before = t.logs.length;
  expect(await withCookies(66_000)).toMatchObject({ status: 431, text: expect.stringContaining("64 KiB") });
  const lines = t.logs.slice(before).filter((line) => line.includes("64 KiB"));
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([{ level: "warn", status: 431, ip: "127.0.0.1" }]);
  expect(t.logs.join()).not.toContain("hush");
});

test.each([
  [{ host: "id.example.com" }, "https://id.example.com/auth"],
  [{ host: "app.example.com:443" }, "https://app.example.com"],
  [{ host: "tenantry:8080", "x-forwarded-host": "app.example.com" }, "https://app.example.com"],
  [{ host: "tenantry:8080", "x-forwarded-for": "192.0.2.1" }, "https://id.example.com/auth"],
  [{ host: "tenantry:8080" }, "http://tenantry:8080"],
])("AuthZEN's metadata, asked with %j, names %s", async (headers, base) => {
  const path = `/authzen/${t.root.tenantId}`;
  const answer = await send(t.httpUrl, "GET", `/.well-known/authzen-configuration${path}`, headers);
  expect(JSON.parse(answer.text)).toMatchObject({
    policy_decision_point: base + path,
    access_evaluation_endpoint: `${base}${path}/access/v1/evaluation`,
  });
  expect(answer.headers["cache-control"]).toBe("no-store");
});
