import { service as healthService } from "grpc-health-check";
import pg from "pg";
import { onTestFinished } from "vitest";
import { until } from "./wait.js";

/** Every sample of /metrics, by its name with labels. */
export async function metricsOf({ httpUrl }) {
  const lines = (await (await fetch(`${httpUrl}/metrics`)).text()).split("\n");
  const samples = lines.filter((line) => line && !line.startsWith("#")).map((line) => /^(.*) (\S+)$/.exec(line));
  return Object.fromEntries(samples.map(([, name, value]) => [name, Number(value)]));
}

/** A scrape that has the outbox's samples, which are left out when the database takes a second over them. */
export function fullMetricsOf(server) {
  return until("the outbox's metrics", async () => {
    const metrics = await metricsOf(server);
    return "tenantry_outbox_depth" in metrics && metrics;
  });
}

export function untilMetric(server, name, value) {
  return until(`${name} to be ${value}`, async () => (await metricsOf(server))[name] === value);
}

export async function readinessOf({ httpUrl }) {
  const response = await fetch(`${httpUrl}/readyz`);
  return `${response.status} ${(await response.text()).trim()}`;
}

export function grpcHealthOf(transport, service = "") {
  const { path, requestSerialize, responseDeserialize } = healthService.Check;
  return new Promise((resolve) => {
    transport.client.makeUnaryRequest(path, requestSerialize, responseDeserialize, { service }, (error, reply) =>
      resolve(error ? error.code : reply.status),
    );
  });
}

/** Runs `statement` in a transaction that stays open. Returns the function that ends it. */
export async function holdLock(database, statement, values?) {
  const client = new pg.Client(database.url).on("error", () => {});
  await client.connect();
  onTestFinished(() => client.end());
  await client.query("begin");
  await client.query(statement, values);
  return () => client.end();
}

export function holdTenant(database, tenantId) {
  return holdLock(database, "select from tenants where id = $1 for update", [tenantId]);
}

/** How many queries wait for a lock. */
export async function blockedIn(database) {
  const blocked = "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
  return (await database.query(blocked)).length;
}

/** Waits until exactly so many queries wait for a lock. */
export function untilBlocked(database, count, timeoutMs?) {
  return until(`${count} blocked queries`, async () => (await blockedIn(database)) === count, timeoutMs);
}
