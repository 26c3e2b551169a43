import { once } from "node:events";
import { type AddressInfo, isIPv6, type Server as NetServer, type Socket } from "node:net";
import type { Settings } from "../../platform/config/settings.js";
import { StartupError } from "../../platform/config/startup-error.js";
import { ClientShares } from "../rpc/clients.js";

export function hostAndPort(host: string, port: number): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** Returns the port that was bound. `variable` names the setting to change if that fails. */
export async function listen(server: NetServer, host: string, port: number, variable: string): Promise<number> {
  try {
    await once(server.listen(port, host), "listening");
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const address = hostAndPort(host, port);
    throw new StartupError(
      code === "EADDRINUSE"
        ? `${address} is taken by another program. Stop that program, or set ${variable} to a free port.`
        : `Cannot listen on ${address} (${code}). Check TENANTRY_HOST and ${variable}.`,
    );
  }
}

/**
 * Closes a new connection at once if it is past the limit, or past its client's share of the limit. Returns the
 * function that closes the server and all its remaining connections.
 */
export function limitConnections(server: NetServer, settings: Settings, refused: () => void): () => void {
  const sockets = new Set<Socket>();
  const shares = new ClientShares(settings, settings.maxConnections, 1);
  // With several workers, Node passes a connection that one refuses to the next, for ever if all of them are full.
  if (settings.workers === 1) server.maxConnections = settings.maxConnections;
  server.on("drop", refused).on("connection", (socket) => {
    const client = shares.clientOf(socket);
    if (sockets.size >= settings.maxConnections || !shares.take(client, 1)) {
      refused();
      // The server has only just set the connection up. It would miss the close if that came in this same tick.
      setImmediate(() => socket.destroy());
      return;
    }
    sockets.add(socket);
    socket.once("close", () => {
      sockets.delete(socket);
      shares.giveBack(client, 1);
    });
  });
  return () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
}
