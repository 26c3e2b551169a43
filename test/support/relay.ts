import { once } from "node:events";
import { connect, createServer } from "node:net";

/** A TCP relay on loopback in front of the server of `targetUrl`, which can freeze, drop or redirect its traffic. */
export async function startRelay(targetUrl) {
  const sockets = new Set();
  let target = new URL(targetUrl);
  let frozen = false;
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (near) => {
    const far = connect({ port: Number(target.port), host: target.hostname, allowHalfOpen: true, noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on("data", (chunk) => to.write(chunk)).on("error", () => {});
      from.on("end", () => frozen || to.end());
      from.on("close", () => sockets.delete(from) && to.destroy());
      if (frozen) from.pause();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = new URL(targetUrl);
  url.port = server.address().port;
  function cut() {
    for (const socket of sockets) socket.resetAndDestroy();
  }
  return {
    url: url.href,
    cut,
    /** Accepts connections and answers nothing, like a stopped process. */
    freeze() {
      frozen = true;
      for (const socket of sockets) socket.pause();
    },
    thaw() {
      frozen = false;
      for (const socket of sockets) socket.resume();
    },
    redirect(otherUrl) {
      target = new URL(otherUrl);
      cut();
    },
    stop() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
