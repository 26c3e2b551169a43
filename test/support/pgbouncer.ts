import { chmod, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { withConnection } from "./database.js";
import { launch } from "./process.js";
import { freePort, until } from "./wait.js";

/** PgBouncer in transaction mode in front of one database. */
export async function startPgBouncer(program, databaseUrl, poolSize) {
  const url = new URL(databaseUrl);
  const folder = await mkdtemp(join(tmpdir(), "tenantry-pgbouncer-"));
  const port = await freePort();
  await chmod(folder, 0o755);
  await writeFile(join(folder, "users.txt"), `"${url.username}" "${decodeURIComponent(url.password)}"\n`);
  await writeFile(
    join(folder, "pgbouncer.ini"),
    `[databases]
* = host=${url.hostname} port=${url.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = ${join(folder, "users.txt")}
pool_mode = transaction
default_pool_size = ${poolSize}
max_client_conn = 200
server_round_robin = 1
`,
  );
  const run = launch(program, [...(process.getuid() === 0 ? ["-u", "nobody"] : []), join(folder, "pgbouncer.ini")]);
  url.port = port;
  await until("PgBouncer", () => {
    if (run.child.exitCode !== null) throw new Error(run.stderr);
    return withConnection(url.href, (client) => client.query("select")).catch(() => false);
  });
  return {
    url: url.href,
    async stop() {
      run.child.kill("SIGKILL");
      await run.exited;
      await rm(folder, { recursive: true });
    },
  };
}
