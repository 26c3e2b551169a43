import { Code, type ConnectError } from "@connectrpc/connect";
import { PermissionService } from "../../gen/tenantry/v1/permission_service_pb.js";
import type { App } from "../app.js";
import type { Call } from "./call.js";
import { failure, reasonOf } from "./failure.js";

function describe(call: Call, started: number): object {
  const { caller } = call;
  return {
    requestId: call.requestId,
    rpc: `${call.method.parent.name}/${call.method.name}`,
    caller: caller.type,
    callerId: "id" in caller ? caller.id : undefined,
    ip: call.ip,
    ms: Math.round((performance.now() - started) * 10) / 10,
  };
}

export function reportSuccess(app: App, call: Call, started: number): void {
  const { checkPermission, batchCheckPermissions } = PermissionService.method;
  // Checks outnumber all other calls by far, and a line for each would bury them.
  const level = call.method === checkPermission || call.method === batchCheckPermissions ? "debug" : "info";
  if (app.log.isLevelEnabled(level)) app.log[level](describe(call, started), "call");
}

/** Logs a failed call and returns what its caller may see: never the text of an unexpected error. */
export function reportFailure(app: App, call: Call, started: number, error: unknown): ConnectError {
  const visible = reasonOf(error)
    ? (error as ConnectError)
    : failure("INTERNAL", `Tenantry failed. Look for request ${call.requestId} in its log.`, { cause: error });
  const level = visible.code === Code.Internal ? "error" : visible.code === Code.Unavailable ? "warn" : "info";
  app.log[level]({ ...describe(call, started), reason: reasonOf(visible), err: visible.cause }, "call failed");
  return visible;
}
