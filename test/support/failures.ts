import { Code, ConnectError } from "@connectrpc/connect";
import { BadRequestSchema, ErrorInfoSchema, RetryInfoSchema } from "../../gen/google/rpc/error_details_pb.js";

export function describeFailure(error) {
  if (!(error instanceof ConnectError)) throw error;
  const [retry] = error.findDetails(RetryInfoSchema);
  return {
    code: Code[error.code],
    reason: error.findDetails(ErrorInfoSchema)[0]?.reason,
    field: error.findDetails(BadRequestSchema)[0]?.fieldViolations[0]?.field,
    retryAfterSeconds: retry && Number(retry.retryDelay.seconds),
  };
}

/** The code, reason, field and retry delay of a call that must fail. */
export function failureOf(call) {
  return call.then(() => {
    throw new Error("The call succeeded.");
  }, describeFailure);
}

/** "OK", or the reason that the call failed with. */
export function outcomeOf(call) {
  return call.then(
    () => "OK",
    (error) => describeFailure(error).reason ?? describeFailure(error).code,
  );
}

/** How many of some parallel calls had each outcome, such as `{ OK: 1, TOKEN_INVALID: 19 }`. */
export async function tally(calls) {
  const counts = {};
  for (const outcome of await Promise.all(calls.map(outcomeOf))) counts[outcome] = (counts[outcome] ?? 0) + 1;
  return counts;
}

export function times(count, make) {
  return Array.from({ length: count }, (_, index) => make(index));
}
