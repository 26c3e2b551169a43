import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { freePort, until } from "./wait.js";

const PASSWORD = "p@ss/word";
const LOGIN = `:${encodeURIComponent(PASSWORD)}@`;

async function startNode(lines, ...flags) {
  const port = await freePort();
  const folder = await mkdtemp(join(tmpdir(), "tenantry-redis-"));
  const all = [`port ${port}`, "bind 127.0.0.1", `requirepass ${PASSWORD}`, ...lines];
  await writeFile(join(folder, "redis.conf"), all.join("\n"));
  const child = spawn("redis-server", [join(folder, "redis.conf"), ...flags], { cwd: folder, stdio: "ignore" });
  const exited = once(child, "exit");
  const patient = { retryStrategy: () => 20, maxRetriesPerRequest: 1000 };
  const client = new Redis({ host: "127.0.0.1", port, password: PASSWORD, ...patient }).on("error", () => {});
  await client.ping();
  return {
    port,
    client,
    process: child,
    async stop() {
      client.disconnect();
      child.kill("SIGKILL");
      await exited;
      await rm(folder, { recursive: true, force: true });
    },
  };
}

function topology(url, masters, others = []) {
  return { url, masters, others, stop: () => Promise.all([...masters, ...others].map((node) => node.stop())) };
}

export async function startSingle() {
  const node = await startNode([]);
  return topology(`redis://${LOGIN}127.0.0.1:${node.port}`, [node]);
}

/** A master, and as `others` its replica and one sentinel. The URL's first sentinel is not there. */
export async function startSentinel() {
  const master = await startNode(["repl-diskless-sync-delay 0"]);
  const replica = await startNode([`replicaof 127.0.0.1 ${master.port}`, `masterauth ${PASSWORD}`]);
  await until("the replica", async () => (await replica.client.info("replication")).includes("master_link_status:up"));
  const watch = [`monitor main 127.0.0.1 ${master.port} 1`, `auth-pass main ${PASSWORD}`];
  const sentinel = await startNode(
    watch.map((line) => `sentinel ${line}`),
    "--sentinel",
  );
  const query = new URLSearchParams({ node: `127.0.0.1:${sentinel.port}`, sentinel_password: PASSWORD });
  return topology(
    `redis+sentinel://${LOGIN}127.0.0.1:${await freePort()}/main?${query}`,
    [master],
    [replica, sentinel],
  );
}

/** Three masters. */
export async function startCluster() {
  const nodes = [];
  for (const [first, last] of [
    [0, 5460],
    [5461, 10922],
    [10923, 16383],
  ]) {
    const bus = await freePort();
    const node = await startNode(["cluster-enabled yes", `cluster-port ${bus}`, "cluster-announce-ip 127.0.0.1"]);
    await node.client.call("cluster", "addslotsrange", first, last);
    for (const other of nodes) await other.client.call("cluster", "meet", "127.0.0.1", node.port, bus);
    nodes.push(node);
  }
  for (const { client } of nodes) {
    await until("the cluster", async () => (await client.call("cluster", "info")).includes("cluster_state:ok"));
  }
  return topology(`redis+cluster://${LOGIN}127.0.0.1:${nodes[0].port}?node=127.0.0.1:${nodes[1].port}`, nodes);
}
