import { service as healthService } from "grpc-health-check";
import { describe, expect, test } from "vitest";
import { clientsOf } from "../../support/clients.js";
import { outcomeOf, tally, times } from "../../support/failures.js";
import { grpcJsTransport } from "../../support/grpc-transport.js";
import { byId } from "../../support/people.js";
import { grpcHealthOf, holdTenant, readinessOf, untilBlocked } from "../../support/probes.js";
import { spawnServer } from "../../support/process.js";
import { startRelay } from "../../support/relay.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { check, nameOf, openWatch, rename } from "./calls.js";

const t = useTenantry();

/** A replica, with clients that outlive it. */
async function replica(via, env) {
  const server = await startTenantry({ beside: t, env: { TENANTRY_CHECK_TIMEOUT: "1h", ...env } });
  const grpc = grpcJsTransport(server.grpcAddress);
  const as = (secret) => clientsOf(via === "grpc" ? grpc : server.transports.connect, secret);
  return { server, grpc, as, root: { ...t.root, ...as(t.root.accessToken) } };
}

describe.each(["grpc", "connect"])("through %s", (via) => {
  test("readiness turns first, then streams end, and a call under way finishes", async () => {
    const { server, grpc, as, root } = await replica(via, { TENANTRY_SHUTDOWN_DELAY: "5s" });
    const watch = await openWatch(as((await t.service("events")).secret));
    const { path, requestSerialize, responseDeserialize } = healthService.Watch;
    const health = [];
    grpc.client
      .makeServerStreamRequest(path, requestSerialize, responseDeserialize, { service: "" })
      .on("data", ({ status }) => health.push(status))
      .on("error", ({ code }) => health.push(code));
    await until("the health watch", () => health.length > 0);
    const release = await holdTenant(t.database, root.tenantId);
    const renamed = outcomeOf(rename(root, via));
    await untilBlocked(t.database, 1);

    const stopped = server.stop();
    expect(await Promise.all([readinessOf(server), grpcHealthOf(grpc), outcomeOf(check(root))])).toEqual([
      "503 shutting down",
      "NOT_SERVING",
      "OK",
    ]);
    expect(await outcomeOf(watch.ended)).toBe("SHUTTING_DOWN");
    await release();
    expect(await renamed).toBe("OK");
    await stopped;
    expect(await nameOf(t.root)).toBe(via);
    expect(health).toEqual(["SERVING", "NOT_SERVING", 14]);
    expect(server.logs.join()).not.toContain("cut off");
    expect(await outcomeOf(check(root))).toBe("Unavailable");
    grpc.close();
  });

  test("a call that outlasts the timeout is cut off and changes nothing", async () => {
    const env = { TENANTRY_SHUTDOWN_TIMEOUT: "200ms", TENANTRY_COMMAND_TIMEOUT: "1h" };
    const { server, grpc, root } = await replica(via, env);
    const release = await holdTenant(t.database, root.tenantId);
    const renamed = outcomeOf(rename(root, "Too late"));
    await untilBlocked(t.database, 1);
    await server.stop();
    expect(["Unavailable", "Aborted"]).toContain(await renamed);
    await release();
    await untilBlocked(t.database, 0);
    expect(await nameOf(t.root)).not.toBe("Too late");
    grpc.close();
  });
});

test("SIGTERM ends the process cleanly while PostgreSQL is frozen", async () => {
  const relay = await startRelay(t.database.url);
  const server = await spawnServer({
    ...t.environment,
    DATABASE_URL: relay.url,
    TENANTRY_SHUTDOWN_TIMEOUT: "500ms",
    TENANTRY_COMMAND_TIMEOUT: "1h",
    TENANTRY_CHECK_TIMEOUT: "1h",
  });
  const grpc = grpcJsTransport(server.grpcAddress);
  const root = { ...t.root, ...clientsOf(grpc, t.root.accessToken) };
  await rename(root, "Warm");
  relay.freeze();
  const stuck = outcomeOf(check(root));
  await grpcHealthOf(grpc);
  expect(await server.stop()).toBe(0);
  expect(await stuck).toBe("Unavailable");
  grpc.close();
  relay.stop();
});

test("checks go on after a pause of the server in which 1,500 deadlines pass on their connection", async () => {
  const server = await spawnServer({ ...t.environment, TENANTRY_MAX_CALLS_PER_CONNECTION: "5000" });
  const grpc = grpcJsTransport(server.grpcAddress);
  const { permissions } = clientsOf(grpc, (await t.service("check")).secret);
  const question = { subject: byId(t.root), tenantId: t.root.tenantId, permission: "app.view" };
  const ask = (count, timeoutMs) => tally(times(count, () => permissions.checkPermission(question, { timeoutMs })));
  await ask(1, 60_000);
  server.child.kill("SIGSTOP");
  const earlier = ask(50, 60_000);
  const late = [];
  for (let round = 0; round < 5; round++) late.push(await ask(300, 1000));
  const later = ask(50, 60_000);
  server.child.kill("SIGCONT");
  expect(late).toEqual(times(5, () => ({ DeadlineExceeded: 300 })));
  expect([await earlier, await later]).toEqual([{ OK: 50 }, { OK: 50 }]);
  grpc.close();
  await server.stop();
});
