import { once } from "node:events";
import { type AddressInfo, createServer, isIPv6, type Server as NetServer } from "node:net";
import { type Server as GrpcServer, ServerCredentials } from "@grpc/grpc-js";
import { StartupError } from "../config/startup-error.js";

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

export async function listenGrpc(server: GrpcServer, host: string, port: number): Promise<number> {
  // grpc-js prints a failed bind by itself and buries the cause, so the port is tried first.
  const probe = createServer();
  await listen(probe, host, port, "TENANTRY_GRPC_PORT");
  await once(probe.close(), "close");
  return await new Promise((resolve, reject) => {
    server.bindAsync(hostAndPort(host, port), ServerCredentials.createInsecure(), (error, bound) =>
      error ? reject(new StartupError(`Cannot listen on the gRPC port: ${error.message}`)) : resolve(bound),
    );
  });
}
