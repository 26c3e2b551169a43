import { toBinary } from "@bufbuild/protobuf";
import { type Client, Code, ConnectError } from "@connectrpc/connect";
import { ErrorInfoSchema } from "../../../gen/google/rpc/error_details_pb.js";
import {
  type CheckPermissionRequest,
  CheckPermissionRequestSchema,
  type CheckPermissionResponse,
  type PermissionService,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import { ERROR_DOMAIN, reasonOf } from "./errors.js";

const MAX_CHECKS = 1000;
// Well under the server's default message limit, so that one user's huge token cannot fail the others' checks.
const MAX_BYTES = 256 * 1024;

interface PendingCheck {
  request: CheckPermissionRequest;
  resolve(decision: CheckPermissionResponse): void;
  reject(error: unknown): void;
}

/** Whether the connection failed under a call, as it does after a GOAWAY. A refusal by Tenantry has a reason. */
function isConnectionFailure(error: unknown): boolean {
  const codes = [Code.Internal, Code.Unavailable, Code.Aborted];
  return error instanceof ConnectError && codes.includes(error.code) && reasonOf(error) === undefined;
}

/** Sends the checks of one event-loop turn as one call. It caches nothing. */
export class Batcher {
  private pending: PendingCheck[] = [];
  private bytes = 0;

  constructor(
    private readonly permissions: Client<typeof PermissionService>,
    private readonly timeoutMs: number,
  ) {}

  check(request: CheckPermissionRequest): Promise<CheckPermissionResponse> {
    return new Promise((resolve, reject) => {
      // Encoding it now also makes a check that cannot be encoded fail alone.
      const { length } = toBinary(CheckPermissionRequestSchema, request);
      if (this.pending.length === MAX_CHECKS || this.bytes + length > MAX_BYTES) this.flush();
      if (this.pending.length === 0) setImmediate(() => this.flush());
      this.pending.push({ request, resolve, reject });
      this.bytes += length;
    });
  }

  private flush(): void {
    const batch = this.pending;
    this.pending = [];
    this.bytes = 0;
    if (batch.length === 0) return;
    this.send(batch).catch((error: unknown) => {
      for (const { reject } of batch) reject(error);
    });
  }

  private async send(batch: PendingCheck[]): Promise<void> {
    const checks = batch.map(({ request }) => request);
    const deadline = performance.now() + this.timeoutMs;
    const { results } = await this.permissions
      .batchCheckPermissions({ checks }, { timeoutMs: this.timeoutMs })
      .catch((error: unknown) => {
        // A check changes nothing, so it is safe to repeat once, in the time that is left.
        const timeoutMs = Math.floor(deadline - performance.now());
        if (timeoutMs <= 0 || !isConnectionFailure(error)) throw error;
        return this.permissions.batchCheckPermissions({ checks }, { timeoutMs });
      });
    for (const [index, { resolve, reject }] of batch.entries()) {
      const result = results[index]?.result;
      if (result?.case === "decision") resolve(result.value);
      else if (result?.case !== "error") reject(new ConnectError("The check got no answer.", Code.Internal));
      else {
        const { message, code, reason } = result.value;
        reject(
          new ConnectError(message, code, undefined, [
            { desc: ErrorInfoSchema, value: { reason, domain: ERROR_DOMAIN } },
          ]),
        );
      }
    }
  }
}
