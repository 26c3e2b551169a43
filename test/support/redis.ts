import { spawn } from "node:child_process";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { Redis } from "ioredis";
import { onClockAdvance } from "./clock.js";
import { freePort } from "./wait.js";

/** The same Redis, which a stall of the machine cannot make look frozen. */
export function patiently(url) {
  return `${url}${url.includes("?") ? "&" : "?"}timeout_ms=10000`;
}

/** A redis-server of the test's own. Its keys age with the test clock. */
export async function startRedis(port?) {
  port ??= await freePort();
  const server = spawn("redis-server", ["--port", String(port), "--bind", "127.0.0.1", "--save", ""], {
    cwd: tmpdir(),
    stdio: "ignore",
  });
  const exited = once(server, "exit");
  const url = `redis://127.0.0.1:${port}`;
  const client = new Redis(url, { retryStrategy: () => 20, maxRetriesPerRequest: 1000 }).on("error", () => {});
  await client.ping();
  const forget = onClockAdvance(async (milliseconds) => {
    for (const key of await client.keys("*")) {
      const left = await client.pttl(key);
      if (left > 0) await client.pexpire(key, left - milliseconds);
    }
  });
  return {
    url: patiently(url),
    /** With the default timeout, for a test that freezes it. */
    hastyUrl: url,
    port,
    client,
    process: server,
    async stop() {
      forget();
      client.disconnect();
      server.kill("SIGKILL");
      await exited;
    },
  };
}
