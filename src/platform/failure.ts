import { create, getOption } from "@bufbuild/protobuf";
import { durationFromMs } from "@bufbuild/protobuf/wkt";
import { Code, ConnectError } from "@connectrpc/connect";
import { BadRequestSchema, ErrorInfoSchema, RetryInfoSchema } from "../../gen/google/rpc/error_details_pb.js";
import { ErrorReasonSchema, type ItemError, ItemErrorSchema } from "../../gen/tenantry/v1/errors_pb.js";
import { grpc_code } from "../../gen/tenantry/v1/options_pb.js";
import { ERROR_DOMAIN, type Reason, reasonOf } from "../../packages/client/src/errors.js";
import { httpStatusOf } from "../../packages/client/src/status.js";

export { httpStatusOf, type Reason, reasonOf };

/** A code as the Connect protocol and the metrics spell it, such as `permission_denied`. */
export function codeName(code: Code): string {
  return Code[code].replace(/\B[A-Z]/g, "_$&").toLowerCase();
}

const ALL_CODES = Object.values(Code).filter((code) => typeof code === "number");
const CODES = new Map(
  ErrorReasonSchema.values.map((value) => {
    const name = getOption(value, grpc_code).toLowerCase();
    return [value.localName, ALL_CODES.find((code) => codeName(code) === name)];
  }),
);

const MAX_FIELDS_IN_MESSAGE = 5;

interface FailureOptions {
  /** Adds `BadRequest`, naming this field. */
  field?: string;
  /** Adds `RetryInfo`. */
  retryAfterMs?: number;
  /** The underlying error, which is logged but never sent to the caller. */
  cause?: unknown;
}

/** The one kind of error that reaches a caller. Its code comes from the catalogue in errors.proto. */
export function failure(reason: Reason, message: string, options: FailureOptions = {}): ConnectError {
  const { field, retryAfterMs, cause } = options;
  const details: NonNullable<ConstructorParameters<typeof ConnectError>[3]> = [
    { desc: ErrorInfoSchema, value: { reason, domain: ERROR_DOMAIN } },
  ];
  if (field !== undefined) {
    details.push({ desc: BadRequestSchema, value: { fieldViolations: [{ field, description: message }] } });
  }
  if (retryAfterMs !== undefined) {
    details.push({ desc: RetryInfoSchema, value: { retryDelay: durationFromMs(Math.ceil(retryAfterMs)) } });
  }
  return new ConnectError(message, CODES.get(reason) ?? Code.Internal, undefined, details, cause);
}

/**
 * Refuses a field. `problem` follows the field's name in the message, as in "must be a UUID". It must never repeat the
 * value, which may be a secret.
 */
export function invalidField(field: string, problem: string, reason: Reason = "INVALID_FIELD"): ConnectError {
  return failure(reason, `${field} ${problem}${problem.endsWith("?") ? "" : "."}`, { field });
}

export function isInvalidField(error: unknown): error is ConnectError {
  return error instanceof ConnectError && error.findDetails(BadRequestSchema).length > 0;
}

/** Joins refusals of `invalidField` into one, which has the first one's reason. */
export function invalidFields(refusals: ConnectError[]): ConnectError {
  const fieldViolations = refusals.flatMap((one) => one.findDetails(BadRequestSchema)[0]?.fieldViolations ?? []);
  const sentences = fieldViolations.slice(0, MAX_FIELDS_IN_MESSAGE).map(({ description }) => description);
  if (fieldViolations.length > sentences.length) sentences.push("More fields are wrong; BadRequest names them.");
  const joined = failure(reasonOf(refusals[0]) ?? "INVALID_FIELD", sentences.join(" "));
  joined.details.push({ desc: BadRequestSchema, value: { fieldViolations } });
  return joined;
}

export function overloaded(what: string): ConnectError {
  return failure("OVERLOADED", `Too many ${what} are waiting. Retry shortly.`, { retryAfterMs: 1000 });
}

export function deadlineExceeded(): ConnectError {
  return failure("DEADLINE_EXCEEDED", "The call ran out of time.");
}

export function shuttingDown(): ConnectError {
  return failure("SHUTTING_DOWN", "This replica is stopping. Call again to reach another.");
}

/** Converts one item's refusal for a batch response. Any other error is rethrown, and fails the whole call. */
export function toItemError(error: unknown): ItemError {
  const reason = reasonOf(error);
  if (!(error instanceof ConnectError) || !reason || error.code === Code.Unavailable || reason === "OVERLOADED") {
    throw error;
  }
  return create(ItemErrorSchema, { reason, message: error.rawMessage, code: error.code });
}
