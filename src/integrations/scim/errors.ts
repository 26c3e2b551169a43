import { Code, ConnectError } from "@connectrpc/connect";
import { RetryInfoSchema } from "../../../gen/google/rpc/error_details_pb.js";
import { type Reason, reasonOf } from "../../platform/failure.js";

type ScimType =
  "invalidFilter" | "invalidPath" | "invalidSyntax" | "invalidValue" | "mutability" | "noTarget" | "uniqueness";

/** A refusal in SCIM's own terms (RFC 7644, section 3.12). */
export class ScimError extends Error {
  retryAfterSeconds: number | undefined;

  constructor(
    readonly status: number,
    detail: string,
    readonly scimType?: ScimType,
  ) {
    super(detail);
  }

  toJSON(): object {
    const { status, scimType, message: detail } = this;
    return { schemas: ["urn:ietf:params:scim:api:messages:2.0:Error"], status: String(status), scimType, detail };
  }
}

export function invalidValue(detail: string): ScimError {
  return new ScimError(400, detail, "invalidValue");
}

const BY_REASON: Partial<Record<Reason, [number, ScimType?]>> = {
  OWNER_PROTECTED: [400, "mutability"],
  MESSAGE_TOO_LARGE: [413],
  RATE_LIMITED: [429],
  OVERLOADED: [503],
};

const BY_CODE: Partial<Record<Code, [number, ScimType?]>> = {
  [Code.InvalidArgument]: [400, "invalidValue"],
  [Code.NotFound]: [404],
  [Code.AlreadyExists]: [409, "uniqueness"],
  [Code.Unavailable]: [503],
  [Code.DeadlineExceeded]: [503],
  [Code.Aborted]: [503],
};

/**
 * Translates the failure of one of Tenantry's operations into a SCIM error. Returns undefined for an unexpected error.
 */
export function toScimError(error: unknown): ScimError | undefined {
  if (error instanceof ScimError) return error;
  const reason = reasonOf(error);
  if (!(error instanceof ConnectError) || !reason) return undefined;
  // Any other failure is a refusal by the workspace's plan, limits or state, and gets a 403.
  const [status, scimType] = BY_REASON[reason] ?? BY_CODE[error.code] ?? [403];
  const delay = error.findDetails(RetryInfoSchema)[0]?.retryDelay;
  const retryAfterSeconds = delay && Number(delay.seconds) + 1;
  return Object.assign(new ScimError(status, error.rawMessage, scimType), { retryAfterSeconds });
}

/**
 * A `catch` handler that returns a refusal if a retry would be refused too. It rethrows any error that a retry may get
 * past.
 */
export function asRefusal(error: unknown): ScimError {
  const refusal = toScimError(error);
  if (refusal && [400, 403, 409].includes(refusal.status)) return refusal;
  throw error;
}
