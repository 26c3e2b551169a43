import { execFileSync } from "node:child_process";
import { cp, mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { prepareBinaries, usualFolders } from "../../../src/platform/db/embedded/binaries.js";
import { databaseUrl, initializeCluster } from "../../../src/platform/db/embedded/cluster.js";
import { chooseSystemUser, handOver } from "../../../src/platform/db/embedded/program.js";
import { startPostgres } from "../../../src/platform/db/embedded/start.js";
import { withConnection } from "../../support/database.js";
import { freePort } from "../../support/wait.js";

const SETTINGS = { fsync: "off", shared_buffers: "32MB" };
const NEVER = new AbortController().signal;

function signal(pids, name) {
  for (const pid of pids) {
    try {
      process.kill(pid, name);
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }
}

/** One data folder and the server on it, which keeps its port across restarts. */
function nodeOf(cluster) {
  let server: Awaited<ReturnType<typeof startPostgres>> | undefined;
  let port: number | undefined;
  let frozen = [];
  const node = {
    url: "",
    query: (text, values?) => withConnection(node.url, async (client) => (await client.query(text, values)).rows),
    async start(settings = {}) {
      port ??= await freePort();
      server = await startPostgres(cluster, { ...SETTINGS, ...settings }, NEVER, port);
      node.url = databaseUrl(cluster, port, "postgres");
    },
    /** The postmaster goes first, so that it starts and reaps no child while they are listed. */
    freeze() {
      signal([server.pid], "SIGSTOP");
      frozen = [server.pid];
      process.once("exit", node.thaw);
      const children = execFileSync("pgrep", ["-P", String(server.pid)], { encoding: "utf8" });
      frozen.unshift(...children.trim().split("\n").map(Number));
      signal(frozen, "SIGSTOP");
    },
    thaw() {
      process.off("exit", node.thaw);
      signal(frozen.splice(0), "SIGCONT");
    },
    async stop() {
      node.thaw();
      await server?.stop();
      server = undefined;
    },
    /** An immediate shutdown: no checkpoint, and nothing more for a standby. */
    async crash() {
      signal([server.pid], "SIGQUIT");
      await server.exited;
      await node.stop();
    },
  };
  return node;
}

/** A primary of the test's own, which it may stop and freeze. It is run as the embedded database is, also by root. */
export async function startOwnPostgres() {
  const home = await mkdtemp(join(tmpdir(), "tenantry-faults-"));
  const data = join(home, "data");
  const user = await chooseSystemUser(data);
  const choice = { bin: process.env.TENANTRY_POSTGRES_BIN, searched: await usualFolders() };
  const { bin, major, release } = await prepareBinaries(home, user, choice);
  const parts = { home, data, bin, major, user };
  const cluster = { ...parts, password: await initializeCluster(parts, NEVER) };
  const primary = nodeOf(cluster);
  const nodes = [primary];
  await primary.start();
  return {
    primary,
    /** Restarts the primary, which from then on commits only what the returned standby has too. */
    async addSynchronousStandby() {
      const copy = { ...cluster, home: join(home, "standby"), data: join(home, "standby", "data") };
      await primary.stop();
      await mkdir(copy.home);
      await cp(data, copy.data, { recursive: true });
      await writeFile(join(copy.data, "standby.signal"), "");
      if (user) await handOver(copy.data, user);
      await primary.start({ synchronous_standby_names: "*" });
      const standby = nodeOf(copy);
      nodes.push(standby);
      await standby.start({ primary_conninfo: primary.url });
      return standby;
    },
    async remove() {
      await Promise.all(nodes.map((node) => node.stop()));
      await release();
      await rm(home, { recursive: true, force: true });
    },
  };
}
