import { once } from "node:events";
import { connect } from "node:http2";
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { encodeEnvelope } from "@connectrpc/connect/protocol";
import { beforeAll, describe, expect, test } from "vitest";
import { LoginRequestSchema, LoginResponseSchema } from "../../../gen/tenantry/v1/account_service_pb.js";
import { outcomeOf } from "../../support/failures.js";
import { PASSWORD } from "../../support/people.js";
import { untilMetric } from "../../support/probes.js";
import { useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";

const t = useTenantry({ env: { TENANTRY_RECEIVE_TIMEOUT: "2s", TENANTRY_MAX_MESSAGE_BYTES: "20000" } });
const WATCH = "/tenantry.v1.EventService/WatchEvents";
const LOGIN = "/tenantry.v1.AccountService/Login";
const EMPTY = encodeEnvelope(0, new Uint8Array());
let authorization;
beforeAll(async () => {
  authorization = `Bearer ${(await t.service("events")).secret}`;
});

function overGrpc(path, headers = {}) {
  const session = connect(`http://${t.grpcAddress}`);
  const all = { ":method": "POST", ":path": path, "content-type": "application/grpc", te: "trailers", ...headers };
  return session.request(all).on("close", () => session.destroy());
}

async function overHttp(path, type, body, headers = {}) {
  return await fetch(t.httpUrl + path, { method: "POST", headers: { "content-type": type, ...headers }, body });
}

/** Reads a watch until it reports a change that is made after it began. Leaving the loop hangs up. */
async function expectToStayOpen(chunks, decode = (chunk) => Buffer.from(chunk)) {
  let renamed = false;
  for await (const chunk of chunks) {
    if (decode(chunk).includes("tenant.updated")) return;
    if (!renamed) await t.root.tenants.updateTenant({ name: `Name ${performance.now()}` });
    renamed = true;
  }
  expect.fail("The watch ended.");
}

describe("a deadline", () => {
  test("of 50 ms is enough for a quick command", async () => {
    // A busy machine may need several tries.
    const outcome = () => outcomeOf(t.root.accounts.listSessions({}, { timeoutMs: 50 }));
    expect(await until("an answer in time", async () => (await outcome()) === "OK")).toBe(true);
  });

  test.each(["720H", "99999999S", "8760H"])("of %s keeps a gRPC watch open", async (timeout) => {
    await expectToStayOpen(overGrpc(WATCH, { authorization, "grpc-timeout": timeout }).end(EMPTY));
  });

  test.each([
    ["application/connect+proto", { "connect-timeout-ms": String(30 * 86_400_000) }],
    ["application/grpc-web", { "grpc-timeout": "720H" }],
  ])("of 30 days keeps a watch over %s open", async (type, timeout) => {
    await expectToStayOpen((await overHttp(WATCH, type, EMPTY, { authorization, ...timeout })).body);
  });

  test("that timers can hold still ends a watch", async () => {
    const watch = overGrpc(WATCH, { authorization, "grpc-timeout": "1S" }).end(EMPTY).resume();
    const [status] = await Promise.race([once(watch, "trailers"), once(watch, "close")]);
    expect(status["grpc-status"]).toBe("4");
  });
});

test("reflection stays open while it is used, and ends with a status once it is idle", async () => {
  const stream = overGrpc("/grpc.reflection.v1.ServerReflection/ServerReflectionInfo").resume();
  const ended = once(stream, "trailers");
  const listServices = encodeEnvelope(0, Uint8Array.of(0x3a, 0));
  for (const end = performance.now() + 3500; performance.now() < end; ) {
    stream.write(listServices);
    expect(await Promise.race([once(stream, "data").then(() => "answer"), ended])).toBe("answer");
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
  expect((await ended)[0]).toMatchObject({ "grpc-status": "4", "grpc-message": expect.stringContaining("receive") });
});

describe("gRPC-Web as text", () => {
  const TEXT = "application/grpc-web-text";
  const decode = (text) =>
    Buffer.concat(
      String(text)
        .split(/=+/)
        .map((piece) => Buffer.from(piece, "base64")),
    );
  const login = (email) =>
    Buffer.from(
      encodeEnvelope(0, toBinary(LoginRequestSchema, create(LoginRequestSchema, { email, password: PASSWORD }))),
    );

  test("answers a call, also one that is padded in the middle", async () => {
    const frame = login(t.root.email);
    const response = await overHttp(LOGIN, TEXT, frame.toString("base64", 0, 5) + frame.toString("base64", 5));
    expect(response.headers.get("content-type")).toBe(`${TEXT}+proto`);
    const reply = decode(await response.text());
    const end = 5 + reply.readUInt32BE(1);
    expect(fromBinary(LoginResponseSchema, reply.subarray(5, end)).account.id).toBe(t.root.id);
    expect(reply.subarray(end).toString()).toContain("grpc-status: 0");
  });

  test.each([
    ["that is not base64", "{}", "not a valid"],
    ["just under the limit", login("a".repeat(19_900)).toString("base64"), "email must"],
    ["over the limit", login("a".repeat(20_000)).toString("base64"), "larger than"],
  ])("judges a request %s as in binary", async (_, body, message) => {
    const reply = decode(await (await overHttp(LOGIN, TEXT, body)).text());
    expect(reply.toString()).toContain(encodeURIComponent(message));
  });

  test("streams, and ends the watch when its caller goes", async () => {
    const { body } = await overHttp(WATCH, TEXT, Buffer.from(EMPTY).toString("base64"), { authorization });
    await expectToStayOpen(body, (chunk) => decode(Buffer.from(chunk)));
    await untilMetric(t, "tenantry_buffered_bytes", 0);
  });
});

test.each([
  [LOGIN, "application/x-www-form-urlencoded", "application/json"],
  [LOGIN, "application/grpc", "the gRPC port"],
  [WATCH, "application/json", "application/connect+json"],
])("%s as %s is told what to use", async (path, type, advice) => {
  const response = await overHttp(path, type, "{}");
  expect([response.status, await response.text()]).toEqual([415, expect.stringContaining(advice)]);
});
