import { once, setMaxListeners } from "node:events";
import { constants, createServer } from "node:http2";
import { create, toBinary } from "@bufbuild/protobuf";
import { expect, onTestFinished, test } from "vitest";
import { BatchCheckPermissionsResponseSchema as Answer } from "../../gen/tenantry/v1/permission_service_pb.js";
import { createTenantry } from "../../packages/client/src/index.js";
import { outcomeOf, tally, times } from "../support/failures.js";
import { until } from "../support/wait.js";

const CHECK = { subject: { apiKey: "tak_x" }, permission: "app.view" };
const YES = toBinary(Answer, create(Answer, { results: [{ result: { case: "decision", value: { allowed: true } } }] }));

function answer(stream, message = Buffer.alloc(0)) {
  if (stream.closed) return;
  stream.respond({ "content-type": "application/grpc" }, { waitForTrailers: true });
  stream.on("wantTrailers", () => stream.sendTrailers({ "grpc-status": 0 }));
  stream.end(Buffer.concat([Buffer.of(0, 0, 0, 0, message.length), message]));
}

/** A client of a peer that the test plays. */
async function clientOf(onStream) {
  const sessions = [];
  const server = createServer()
    .on("session", (session) => sessions.push(session.on("error", () => {})))
    .on("stream", (stream) => onStream(stream.on("error", () => {}).resume()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const client = createTenantry({ url: `http://127.0.0.1:${server.address().port}`, checkTimeoutMs: 30_000 });
  onTestFinished(() => {
    client.close();
    server.close();
  });
  return { client, sessions };
}

test("other calls go on when 1,500 are aborted with their answers on the way", async () => {
  const streams = [];
  const { client, sessions } = await clientOf((stream) =>
    streams.length > 1500 ? answer(stream) : streams.push(stream),
  );
  const slow = outcomeOf(client.accounts.getFeatures({}));
  await until("the slow call", () => streams.length === 1);
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const aborted = tally(times(1500, () => client.accounts.getFeatures({}, { signal: stop.signal })));
  await until("every call", () => streams.length === 1501);
  for (const stream of streams.slice(1)) answer(stream);
  stop.abort();
  expect(await aborted).toEqual({ Canceled: 1500 });

  expect(await outcomeOf(client.accounts.getFeatures({}))).toBe("OK");
  answer(streams[0]);
  expect(await slow).toBe("OK");
  await until("the worn connection to close", () => sessions[0].destroyed);
  expect(sessions.map(({ destroyed }) => destroyed)).toEqual([true, false]);
});

test.each([
  ["with an error", (stream) => stream.session.goaway(constants.NGHTTP2_INTERNAL_ERROR)],
  [
    "that leaves the call out",
    (stream) => {
      stream.session.close();
      stream.close(constants.NGHTTP2_REFUSED_STREAM);
    },
  ],
])("after a GOAWAY %s, a check is repeated once and a command never", async (_how, goAway) => {
  let [calls, failures] = [0, 0];
  const { client } = await clientOf((stream) => (++calls <= failures ? goAway(stream) : answer(stream, YES)));
  async function attempt(failing, call) {
    [calls, failures] = [0, failing];
    return [(await outcomeOf(call())) === "OK", calls];
  }
  expect(await attempt(1, () => client.check(CHECK))).toEqual([true, 2]);
  expect(await attempt(2, () => client.check(CHECK))).toEqual([false, 2]);
  expect(await attempt(1, () => client.tenants.createTenant({ name: "Once" }))).toEqual([false, 1]);
});
