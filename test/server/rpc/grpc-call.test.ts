import { connect } from "node:http2";
import { deflateSync, gzipSync } from "node:zlib";
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { Code } from "@connectrpc/connect";
import { encodeEnvelope } from "@connectrpc/connect/protocol";
import { expect, onTestFinished, test } from "vitest";
import {
  CheckPermissionRequestSchema,
  CheckPermissionResponseSchema,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import { holdLock, untilMetric } from "../../support/probes.js";
import { closed } from "../../support/raw.js";
import { useTenantry } from "../../support/tenantry.js";

const t = useTenantry();
const message = toBinary(
  CheckPermissionRequestSchema,
  create(CheckPermissionRequestSchema, { permission: "app.view" }),
);
const whole = encodeEnvelope(0, message);

/** Sends each piece as a frame of its own. */
async function call(pieces, headers = {}) {
  const session = connect(`http://${t.grpcAddress}`);
  onTestFinished(() => session.destroy());
  const stream = session.request({
    ":method": "POST",
    ":path": "/tenantry.v1.PermissionService/CheckPermission",
    "content-type": "application/grpc",
    authorization: `Bearer ${t.root.accessToken}`,
    ...headers,
  });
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
  ["an unknown compression", [encodeEnvelope(1, message)], { "grpc-encoding": "snappy" }, Code.Unimplemented, /gzip/],
  ["damaged gzip", [encodeEnvelope(1, message)], { "grpc-encoding": "gzip" }, Code.Internal, /not valid gzip/],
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

test("what is not gRPC, or not an RPC, is refused", async () => {
  expect((await call([whole], { "content-type": "text/plain" })).fields[":status"]).toBe(415);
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
