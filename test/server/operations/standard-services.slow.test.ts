import { once } from "node:events";
import { queryObjects } from "node:v8";
import { encodeEnvelope } from "@connectrpc/connect/protocol";
import { service as healthService } from "grpc-health-check";
import { afterEach, describe, expect, test } from "vitest";
import { times } from "../../support/failures.js";
import { grpcHealthOf, metricsOf, untilMetric } from "../../support/probes.js";
import { closed, openSession } from "../../support/raw.js";
import { useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { check } from "./calls.js";

const { Watch } = healthService;
const REFLECTION = "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo";
const HELD = "tenantry_buffered_bytes";
const EXHAUSTED = "8";

const watchHealth = (session, service = "") =>
  session.call(Watch.path).end(encodeEnvelope(0, Watch.requestSerialize({ service })));

async function refusedOf(streams) {
  await until("every answer", () => streams.every(({ answered }) => answered));
  return streams.filter(({ status }) => status === EXHAUSTED).length;
}

describe("health watches, which need no credential", () => {
  const t = useTenantry({ env: { TENANTRY_MAX_MESSAGE_BYTES: "100000", TENANTRY_MAX_BUFFERED_BYTES: "400000" } });

  test("take an eighth of the room at most, so checks and probes go on, and give it back", async () => {
    for (let round = 0; round < 2; round++) {
      const session = openSession(t);
      expect(await refusedOf(times(120, () => watchHealth(session)))).toBe(108);
      expect((await check(t.root)).allowed).toBe(true);
      expect(await grpcHealthOf(t.transports.grpc)).toBe("SERVING");
      session.close();
      await untilMetric(t, HELD, 0);
    }
    expect((await metricsOf(t))['tenantry_refusals_total{limit="bytes"}']).toBe(216);
  });

  test("count the name that they ask about", async () => {
    expect(await refusedOf([watchHealth(openSession(t), "x".repeat(60_000))])).toBe(1);
  });
});

describe("with the default room", () => {
  const t = useTenantry();
  afterEach(() => untilMetric(t, HELD, 0));

  test.each([
    ["tenantry.v1.PermissionService", "SERVING"],
    ["no.such.Service", "SERVICE_UNKNOWN"],
  ])("a health watch of %s hears %s", async (service, status) => {
    const session = openSession(t);
    const [message] = await once(watchHealth(session, service), "data");
    expect(Watch.responseDeserialize(message.subarray(5))).toEqual({ status });
    session.close();
  });

  test("nothing is kept for the unknown names that were watched", async () => {
    // The health library keeps a Set for each name.
    const before = queryObjects(Set);
    const session = openSession(t);
    expect(await refusedOf(times(900, (index) => watchHealth(session, `unknown ${index}`)))).toBe(0);
    session.close();
    await untilMetric(t, HELD, 0);
    expect(queryObjects(Set) - before).toBeLessThan(450);
  });

  test("at most 100 reflection streams are open, and their places come back", async () => {
    for (let round = 0; round < 2; round++) {
      const session = openSession(t);
      const streams = times(110, () => session.call(REFLECTION));
      for (const stream of streams) stream.write(encodeEnvelope(0, Buffer.alloc(0)));
      expect(await refusedOf(streams)).toBe(10);
      session.close();
      await untilMetric(t, HELD, 0);
    }
  });
});

describe("a caller that takes no answer", () => {
  const t = useTenantry({ env: { TENANTRY_SEND_TIMEOUT: "2s" } });

  test("has no more of its reflection requests read, and is cut off", async () => {
    const stream = openSession(t, { initialWindowSize: 0 }).call(REFLECTION);
    const request = encodeEnvelope(0, Buffer.from([0x0a, 100, ...Buffer.alloc(100, "x")]));
    stream.end(Buffer.concat(times(20_000, () => request)));
    let most = 0;
    await until("the cut", async () => {
      most = Math.max(most, (await metricsOf(t))[HELD]);
      return stream.closed;
    });
    expect(most).toBeGreaterThan(0);
    expect(most).toBeLessThan(200_000);
  });

  test("has its health watch cut off, and one that reads keeps its own", async () => {
    const reading = watchHealth(openSession(t));
    await once(reading, "data");
    await closed(watchHealth(openSession(t, { initialWindowSize: 0 })));
    expect(reading.closed).toBe(false);
  });
});
