import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { cpuQuota } from "../../../src/platform/config/cores.js";
import { readSettings } from "../../../src/platform/config/settings.js";
import { connectionsOf } from "../../../src/server/wiring/open-app.js";
import { runCli, spawnServer } from "../../support/process.js";
import { until } from "../../support/wait.js";

const PATIENCE_MS = 100_000;

function folder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), "tenantry-workers-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

/** On a connection of its own. The body's last byte waits for `finish`. */
function begin(url, method = "POST") {
  const headers = method === "POST" ? { "content-type": "application/json", expect: "100-continue" } : {};
  const sent = request(url, { method, headers, agent: false });
  const answered = once(sent, "response");
  sent.flushHeaders();
  async function finish() {
    sent.end(method === "POST" ? "{}" : undefined);
    const [response] = await answered;
    return { status: response.statusCode, text: (await response.toArray()).join("") };
  }
  return { sent, finish };
}

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test("workers share the ports, the embedded database and /metrics, are replaced, and drain", async () => {
  const env = { TENANTRY_WORKERS: "2", TENANTRY_DATA_DIR: join(folder(), "data"), TENANTRY_LOG_LEVEL: "info" };
  const server = await spawnServer({ ...env, TENANTRY_GRPC_PORT: "0", TENANTRY_HTTP_PORT: "0" });
  onTestFinished(() => server.stop());
  const logged = (message) =>
    server.stdout
      .split("\n")
      .filter((line) => line.includes(`"msg":"${message}"}`))
      .map((line) => JSON.parse(line));
  const started = (count) => until("the workers", () => logged("listening").length === count, PATIENCE_MS);
  const features = `${server.httpUrl}/tenantry.v1.AccountService/GetFeatures`;
  const scrape = async () => (await begin(`${server.httpUrl}/metrics`, "GET").finish()).text;
  const callsBy = (text, worker) =>
    Number(
      new RegExp(`^tenantry_calls_total{worker="${worker}",rpc="AccountService/GetFeatures".* (\\d+)$`, "m").exec(
        text,
      )?.[1],
    );

  await started(2);
  const [first, second] = logged("listening");
  expect(second).toMatchObject({ grpcAddress: first.grpcAddress, httpUrl: first.httpUrl });
  expect(server.stderr.match(/Tenantry is running/g)).toHaveLength(1);

  for (let call = 0; call < 10; call++) expect((await begin(features).finish()).status).toBe(200);
  const metrics = await scrape();
  expect(callsBy(metrics, 1) + callsBy(metrics, 2)).toBe(10);
  expect(metrics.match(/^# TYPE tenantry_calls_total /gm)).toHaveLength(1);
  expect(metrics.match(/^process_resident_memory_bytes\{worker="\d"\} \d+$/gm)).toHaveLength(2);
  expect(metrics.match(/^tenantry_outbox_depth.*$/gm)).toEqual(["tenantry_outbox_depth 0"]);

  // The first worker is the one that started the database.
  process.kill(first.pid, "SIGKILL");
  await until("its end to be seen", () => logged("a worker ended, and is replaced").length === 1, PATIENCE_MS);
  expect((await begin(features).finish()).status).toBe(200);
  await started(3);
  expect(await scrape()).toMatch(/^tenantry_ready\{worker="1"\} /m);

  const underWay = begin(features);
  await once(underWay.sent, "continue");
  const exited = server.stop();
  await until("both to stop", () => logged("stopping").length === 2, PATIENCE_MS);
  expect((await underWay.finish()).status).toBe(200);
  expect(await exited).toBe(0);
  expect(logged("listening").filter(({ pid }) => isAlive(pid))).toEqual([]);
}, 300_000);

test("a start that fails says why once, and exits with 1", async () => {
  const env = { TENANTRY_WORKERS: "3", TENANTRY_TLS_CERT_FILE: join(folder(), "none.pem"), TENANTRY_TLS_KEY_FILE: "x" };
  const { code, stderr } = await runCli(["serve"], { env });
  expect(code).toBe(1);
  expect(stderr.match(/TENANTRY_TLS_CERT_FILE/g)).toHaveLength(1);
});

test("the setting is a count or auto, and multiplies the connections", () => {
  const workers = (value) => readSettings({ TENANTRY_WORKERS: value });
  expect(readSettings({}).workers).toBe(1);
  expect(connectionsOf(workers("3"))).toBe(3 * connectionsOf(workers("1")));
  expect(workers("auto").workers).toBe(Math.max(1, Math.floor(Math.min(64, availableParallelism(), cpuQuota()))));
  for (const bad of ["0", "65", "1.5", "all"]) expect(() => workers(bad)).toThrow(/TENANTRY_WORKERS must be auto/);
});

test.each([
  [{}, Number.POSITIVE_INFINITY],
  [{ "proc/self/cgroup": "0::/\n", "sys/fs/cgroup/cpu.max": "max 100000\n" }, Number.POSITIVE_INFINITY],
  [{ "proc/self/cgroup": "0::/\n", "sys/fs/cgroup/cpu.max": "250000 100000\n" }, 2.5],
  [
    {
      "proc/self/cgroup": "0::/a/b\n",
      "sys/fs/cgroup/a/cpu.max": "200000 100000\n",
      "sys/fs/cgroup/a/b/cpu.max": "max 100000\n",
    },
    2,
  ],
  [{ "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "300000\n", "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n" }, 3],
  [
    { "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "-1\n", "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n" },
    Number.POSITIVE_INFINITY,
  ],
])("the CPU quota of %j is %d", (files, cores) => {
  expect(cpuQuota(folder(files))).toBe(cores);
});
