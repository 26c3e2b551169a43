import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/** Polls for something that another process or a background job does. It ignores the test clock. */
export async function until(what, probe, timeoutMs = 30_000) {
  const end = performance.now() + timeoutMs;
  for (;;) {
    const found = await probe();
    if (found) return found;
    if (performance.now() > end) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(15);
  }
}

// Below the ports that Linux and macOS give to `listen(0)` and to outgoing connections.
const PORTS = { first: 21_000, last: 32_767 };

async function isBound(socket) {
  try {
    return await once(socket, "listening");
  } catch (error) {
    if (error.code !== "EADDRINUSE") throw error;
    return false;
  }
}

/**
 * A port that stays free for as long as this process lives, also between a stop and a restart on it.
 * The UDP port of the same number is held meanwhile, which tells other test processes that it is spoken for.
 */
export async function freePort() {
  for (let port = PORTS.first; port <= PORTS.last; port++) {
    const claim = createSocket("udp4").unref();
    const probe = createServer();
    if ((await isBound(claim.bind(port, "127.0.0.1"))) && (await isBound(probe.listen(port, "127.0.0.1")))) {
      await once(probe.close(), "close");
      return port;
    }
    claim.close();
  }
  throw new Error("No port is free.");
}
