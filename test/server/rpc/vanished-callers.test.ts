import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:http2";
import { Duplex } from "node:stream";
import { expect, test } from "vitest";
import { untilMetric } from "../../support/probes.js";
import { httpCall } from "../../support/raw.js";
import { useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";

const FEATURES = "/tenantry.v1.AccountService/GetFeatures";
const SEND_AND_RESET = `
  const [port, hex] = process.argv.slice(1);
  const socket = require("node:net").connect(port, "127.0.0.1", () =>
    socket.write(Buffer.from(hex, "hex"), () => setImmediate(() => socket.resetAndDestroy())));`;
const EMPTY_MESSAGE = Buffer.alloc(5);

const t = useTenantry();

/** All that an HTTP/2 client sends for one call on a new connection. */
async function grpcCall() {
  const chunks = [];
  const wire = new Duplex({ read() {}, write: (chunk, _encoding, done) => done(void chunks.push(Buffer.from(chunk))) });
  const session = connect("http://x", { createConnection: () => wire });
  const stream = session.request({ ":method": "POST", ":path": FEATURES, "content-type": "application/grpc" });
  await once(stream.end(EMPTY_MESSAGE), "finish");
  await new Promise(setImmediate);
  const bytes = Buffer.concat(chunks);
  session.destroy();
  return bytes;
}

test.each(["grpc", "http"])("a %s caller whose address is gone with it gets nothing done", async (port) => {
  const [address, bytes] = port === "grpc" ? [t.grpcAddress, await grpcCall()] : [t.httpUrl, httpCall(FEATURES, "{}")];
  // The server is in this process, so it sees the connection only once that has been reset.
  execFileSync(process.execPath, ["-e", SEND_AND_RESET, address.split(":").at(-1), bytes.toString("hex")]);
  await t.root.accounts.getCurrentAccount({}, { headers: { "x-request-id": `after-${port}` } });
  await until("the later call", () => t.logs.some((line) => line.includes(`after-${port}`)));
  await untilMetric(t, 'tenantry_calls_in_flight{kind="commands"}', 0);
  expect(t.logs.filter((line) => line.includes('"ip":""'))).toEqual([]);
});
