import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

const START_LIMIT_MS = 600_000;
const STOP_LIMIT_MS = 60_000;

function groupIsRunning(group) {
  return new RegExp(`^ *${group} +[^Z ]`, "m").test(execFileSync("ps", ["-eo", "pgid=,stat="], { encoding: "utf8" }));
}

function databaseIsRunning(cwd) {
  const home = join(cwd, ".tenantry/postgres");
  const commands = execFileSync("ps", ["-eww", "-o", "args="], { encoding: "utf8" });
  return commands.includes(home) || existsSync(join(home, "data/postmaster.pid"));
}

/** Starts a server as a terminal would, gives `use` its addresses, then presses Ctrl-C and expects a clean stop. */
export async function whileServing([command, ...args], { cwd, env }, use) {
  const server = spawn(command, args, { cwd, env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const signal = (name) => groupIsRunning(server.pid) && process.kill(-server.pid, name);
  // Its process group is its own, so a Ctrl-C meant for this script would miss it.
  const kill = () => signal("SIGKILL");
  process.prependOnceListener("exit", kill);
  const closed = once(server, "close");
  let output = "";
  server.stderr.on("data", (text) => {
    output += text;
  });
  try {
    const addresses = await new Promise((resolve, reject) => {
      createInterface(server.stdout).on("line", (line) => {
        output += `${line}\n`;
        if (line.includes('"msg":"listening"')) resolve(JSON.parse(line));
      });
      closed.then(() => reject(new Error("The server ended before it listened.")), reject);
      setTimeout(reject, START_LIMIT_MS, new Error("The server did not listen in time.")).unref();
    });
    assert.ok(databaseIsRunning(cwd), "The embedded database is not in the working folder.");
    await use(addresses);

    signal("SIGINT");
    const deadline = Date.now() + STOP_LIMIT_MS;
    while (groupIsRunning(server.pid) || databaseIsRunning(cwd)) {
      assert.ok(Date.now() < deadline, "Ctrl-C left a process behind.");
      await sleep(200);
    }
    await closed;
    assert.match(output, /"signal":"SIGINT"/);
    assert.doesNotMatch(output, /"level":(50|60|"error"|"fatal")/);
  } catch (error) {
    console.error(output);
    throw error;
  } finally {
    process.off("exit", kill);
    kill();
  }
}
