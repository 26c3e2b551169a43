import { Code, ConnectError } from "@connectrpc/connect";
import type { Logger } from "pino";
import type { AdapterAnswer } from "../../core/calls/adapter.js";
import type { Call } from "../../core/calls/call.js";
import { failure, reasonOf } from "../../platform/failure.js";
import type { CallCounts } from "../observability/call-counts.js";
import { type CallSpan, callerTraceId } from "../observability/tracing.js";
import { type Endpoint, rpcName } from "./endpoint.js";

const CODES_BY_STATUS: Partial<Record<number, Code>> = {
  401: Code.Unauthenticated,
  403: Code.PermissionDenied,
  404: Code.NotFound,
  405: Code.Unimplemented,
  409: Code.AlreadyExists,
  413: Code.ResourceExhausted,
  501: Code.Unimplemented,
};

/** An adapter's answer that refuses a request in its protocol's own terms, and so has no reason of Tenantry's. */
export class HttpRefusal extends Error {
  constructor(readonly answer: AdapterAnswer) {
    super();
  }
}

function describe(call: Call, span: CallSpan | undefined, milliseconds: number): object {
  const { caller } = call;
  return {
    requestId: call.requestId,
    traceId: span?.traceId ?? callerTraceId(call),
    rpc: rpcName(call.method),
    caller: caller.type,
    callerId: "id" in caller ? caller.id : undefined,
    ip: call.ip,
    ms: Math.round(milliseconds * 10) / 10,
  };
}

/** Tells the log, the metrics and the trace how a call ended. */
export class Reporter {
  constructor(
    private readonly log: Logger,
    private readonly counts: CallCounts,
  ) {}

  success(endpoint: Pick<Endpoint, "lane">, call: Call, span: CallSpan | undefined, started: number): void {
    const milliseconds = performance.now() - started;
    this.counts.call(call.method, 0, milliseconds);
    span?.end(undefined);
    // Checks outnumber all other calls by far, and a line for each would bury them.
    const level = endpoint.lane === "checks" ? "debug" : "info";
    if (this.log.isLevelEnabled(level)) this.log[level](describe(call, span, milliseconds), "call");
  }

  /** Returns what the caller may see: never the text of an unexpected error. */
  failure(call: Call, span: CallSpan | undefined, started: number, error: unknown): Error {
    const milliseconds = performance.now() - started;
    if (error instanceof HttpRefusal) {
      const { status } = error.answer;
      const code = CODES_BY_STATUS[status] ?? Code.InvalidArgument;
      this.counts.call(call.method, code, milliseconds);
      span?.end(new ConnectError("", code));
      this.log.info({ ...describe(call, span, milliseconds), status }, "call failed");
      return error;
    }
    const known = reasonOf(error)
      ? (error as ConnectError)
      : failure("INTERNAL", `Tenantry failed. Look for request ${call.requestId} in its log.`, { cause: error });
    const { code, cause } = known;
    const reason = reasonOf(known);
    this.counts.call(call.method, code, milliseconds);
    span?.end(known);
    const level = code === Code.Internal ? "error" : code === Code.Unavailable ? "warn" : "info";
    // Logging each refusal would add to an overload. They are counted.
    this.log[reason === "OVERLOADED" ? "debug" : level](
      { ...describe(call, span, milliseconds), reason, err: cause },
      "call failed",
    );
    // The calls of one batch share their error, so each gets a copy with its own request id.
    const visible = new ConnectError(known.rawMessage, code, known.metadata);
    visible.details = known.details;
    visible.metadata.set("x-request-id", call.requestId);
    return visible;
  }
}
