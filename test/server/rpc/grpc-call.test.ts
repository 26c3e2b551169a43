import { once } from "node:events";
import { connect, constants } from "node:http2";
import { deflateSync, gzipSync } from "node:zlib";
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { Code } from "@connectrpc/connect";
import { encodeEnvelope } from "@connectrpc/connect/protocol";
import { compressionGzip, createGrpcTransport } from "@connectrpc/connect-node";
import { expect, onTestFinished, test } from "vitest";
import {
  CheckPermissionRequestSchema,
  CheckPermissionResponseSchema,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import { clientsOf } from "../../support/clients.js";
import { tally, times } from "../../support/failures.js";
import { holdLock, untilMetric } from "../../support/probes.js";
import { closed } from "../../support/raw.js";
import { useTenantry } from "../../support/tenantry.js";

const t = useTenantry();
const message = toBinary(
  CheckPermissionRequestSchema,
  create(CheckPermissionRequestSchema, { permission: "app.view" }),
);
const whole = encodeEnvelope(0, message);

const checkHeaders = () => ({
  ":method": "POST",
  ":path": "/tenantry.v1.PermissionService/CheckPermission",
  "content-type": "application/grpc",
  authorization: `Bearer ${t.root.accessToken}`,
});

/** Sends each piece as a frame of its own. */
async function call(pieces, headers = {}) {
  const session = connect(`http://${t.grpcAddress}`);
  onTestFinished(() => session.destroy());
  const stream = session.request({ ...checkHeaders(), ...headers });
  const [fields, chunks, ended] = [{}, [], closed(stream)];
  for (const event of ["response", "trailers"]) stream.on(event, (more) => Object.assign(fields, more));
  stream.on("data", (chunk) => chunks.push(chunk));
  for (const piece of pieces) await new Promise((resolve) => stream.write(piece, resolve));
  stream.end();
  await ended;
  return { fields, code: Number(fields["grpc-status"]), body: Buffer.concat(chunks) };
}

test.each([
  ["in one frame", [whole], {}],
  ["a byte at a time", [...whole].map((byte) => Buffer.of(byte)), {}],
  ["in gzip", [encodeEnvelope(1, gzipSync(message))], { "grpc-encoding": "gzip" }],
  ["in deflate", [encodeEnvelope(1, deflateSync(message))], { "grpc-encoding": "deflate" }],
  ["not compressed, though it could be", [whole], { "grpc-encoding": "snappy" }],
  [
    "in gzip, within 30 days",
    [encodeEnvelope(1, gzipSync(message))],
    { "grpc-encoding": "gzip", "grpc-timeout": "720H" },
  ],
  ...["20000000u", "20000m", "20S", "1M", "1H", "99999999H"].map((time) => [
    `within ${time}`,
    [whole],
    { "grpc-timeout": time },
  ]),
])("a request %s is answered", async (_how, pieces, headers) => {
  const { code, body } = await call(pieces, headers);
  expect([code, body[0], body.readUInt32BE(1)]).toEqual([0, 0, body.length - 5]);
  expect(fromBinary(CheckPermissionResponseSchema, body.subarray(5))).toMatchObject({ allowed: true, role: "owner" });
});

test.each([
  ["no message", [], {}, Code.Unimplemented, /exactly one/],
  ["two messages", [whole, whole], {}, Code.Unimplemented, /exactly one/],
  ["half a prefix", [whole.subarray(0, 3)], {}, Code.Unimplemented, /exactly one/],
  ["half a message", [whole.subarray(0, -1)], {}, Code.Unimplemented, /exactly one/],
  ["an unknown compression", [encodeEnvelope(1, message)], { "grpc-encoding": "snappy" }, Code.Unimplemented, /snappy/],
  ["damaged gzip", [encodeEnvelope(1, message)], { "grpc-encoding": "gzip" }, Code.Internal, /decompress/],
  ["a compressed flag and no encoding", [encodeEnvelope(1, message)], {}, Code.Internal, /compressed flag/],
  [
    "a compressed flag in identity",
    [encodeEnvelope(1, message)],
    { "grpc-encoding": "identity" },
    Code.Internal,
    /flag/,
  ],
  ["an unknown flag", [encodeEnvelope(2, message)], { "grpc-encoding": "gzip" }, Code.Internal, /compressed flag/],
  ["two messages beside gzip", [whole, whole], { "grpc-encoding": "gzip" }, Code.Unimplemented, /second request/],
  [
    "gzip that inflates past the limit",
    [encodeEnvelope(1, gzipSync(Buffer.alloc(50_000_000)))],
    { "grpc-encoding": "gzip" },
    Code.ResourceExhausted,
    /larger than the limit/,
  ],
  ["a timeout with no unit", [whole], { "grpc-timeout": "20" }, Code.Internal, /grpc-timeout/],
  ["a negative timeout", [whole], { "grpc-timeout": "-1S" }, Code.Internal, /grpc-timeout/],
  ["a timeout that has passed", [whole], { "grpc-timeout": "1n" }, Code.DeadlineExceeded, /deadline/i],
])("a request with %s is refused, and holds nothing", async (_what, pieces, headers, expected, words) => {
  const { code, fields, body } = await call(pieces, headers);
  expect([code, body.length]).toEqual([expected, 0]);
  expect(decodeURIComponent(fields["grpc-message"])).toMatch(words);
  await untilMetric(t, "tenantry_buffered_bytes", 0);
});

test("hundreds of compressed calls at once on one connection are all answered", async () => {
  const options = { baseUrl: `http://${t.grpcAddress}`, sendCompression: compressionGzip, compressMinBytes: 0 };
  const { permissions } = clientsOf(createGrpcTransport(options), t.root.accessToken);
  expect(await tally(times(250, () => permissions.checkPermission({ permission: "app.view" })))).toEqual({ OK: 250 });
  await untilMetric(t, "tenantry_buffered_bytes", 0);
});

test("what is not gRPC, or not an RPC, is refused", async () => {
  expect((await call([whole], { "content-type": "text/plain" })).fields[":status"]).toBe(415);
  for (const type of ["application/grpc+json", "application/grpc-web"]) {
    expect((await call([whole], { "content-type": type })).fields[":status"]).toBe(415);
  }
  for (const path of ["/tenantry.v1.PermissionService/CheckPermission", "/grpc.health.v1.Health/Check"]) {
    expect((await call([whole], { ":method": "PUT", ":path": path })).fields[":status"]).toBe(405);
  }
  expect((await call([whole], { ":path": "/tenantry.v1.PermissionService/Nothing" })).code).toBe(Code.Unimplemented);
});

test("a call whose caller has gone is still logged with its address", async () => {
  const release = await holdLock(t.database, "lock table sessions");
  const gone = new AbortController();
  const headers = { "x-request-id": "gone-early" };
  const asked = t.root.accounts.getCurrentAccount({}, { signal: gone.signal, headers }).catch(() => {});
  await untilMetric(t, 'tenantry_calls_in_flight{kind="commands"}', 1);
  gone.abort();
  await asked;
  await untilMetric(t, "tenantry_buffered_bytes", 0);
  await release();
  await untilMetric(t, 'tenantry_calls_in_flight{kind="commands"}', 0);
  expect(JSON.parse(t.logs.find((line) => line.includes("gone-early"))).ip).toBe("127.0.0.1");
});

test("a call goes on when 1,500 others on its connection are reset, as they are when their deadlines pass", async () => {
  const session = connect(`http://${t.grpcAddress}`).on("error", () => {});
  onTestFinished(() => session.destroy());
  const goAways = [];
  session.on("goaway", (code) => goAways.push(code));
  await once(session, "remoteSettings");
  const request = (signal) => session.request(checkHeaders(), { signal }).on("error", () => {});
  const slow = request().resume();
  const trailers = once(slow, "trailers");
  for (let round = 0; round < 2 && !session.closed; round++) {
    const stops = times(750, () => new AbortController());
    for (const { signal } of stops) request(signal);
    await untilMetric(t, "tenantry_buffered_bytes", 751 * 4096);
    for (const stop of stops) stop.abort();
    await untilMetric(t, "tenantry_buffered_bytes", 4096);
  }
  slow.end(whole);
  expect((await trailers)[0]["grpc-status"]).toBe("0");
  // Where Node's allowance cannot be raised, the client is asked to reconnect, with no error.
  expect([...new Set(goAways)]).toEqual(process.version.startsWith("v20.") ? [constants.NGHTTP2_NO_ERROR] : []);
});
