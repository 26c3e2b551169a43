// An adapter serves another HTTP protocol: a gateway's, AuthZEN, SCIM, or a browser's way to and from a sign-in provider.
import type { IncomingHttpHeaders, OutgoingHttpHeaders } from "node:http";
import type { ConnectError } from "@connectrpc/connect";
import { RetryInfoSchema } from "../../../gen/google/rpc/error_details_pb.js";
import type { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import { httpStatusOf, type Reason, reasonOf } from "../../platform/failure.js";
import type { Call, CallName } from "./call.js";

export interface AdapterRequest {
  call: Call;
  method: string;
  /** The path and the query as they were sent, with nothing decoded or cleaned. */
  target: string;
  headers: IncomingHttpHeaders;
  /** Empty unless the operation has `maxBodyBytes`. An error stands for a body that was refused. */
  body: Buffer | Error;
}

export interface AdapterAnswer {
  status: number;
  headers: OutgoingHttpHeaders;
  body?: string | undefined;
  /**
   * The decisions in this answer, for the metrics. If there are none, a status from 400 up is reported as a failed
   * call.
   */
  decisions?: DecisionReason[];
}

/** One thing that an adapter answers. It runs in the pipeline, with the RPCs' limits, metrics, log and traces. */
export interface Operation {
  method: CallName;
  lane: "checks" | "commands";
  /** If this is set, callers must show a service key with this scope, and the install must be set up. */
  scope?: "check";
  /** The HTTP methods that the operation accepts. If this is left out, it accepts any method. */
  httpMethods?: string[];
  maxBodyBytes?: number;
  answer(request: AdapterRequest): Promise<AdapterAnswer>;
  /** Puts a failure in the protocol's own terms. */
  refuse(error: ConnectError, headers: IncomingHttpHeaders): AdapterAnswer;
}

/** An adapter gets every request whose target starts with the adapter's prefix. */
export interface Adapter {
  prefix: string;
  find(target: string, httpMethod: string): Operation | undefined;
}

/** Names an operation in logs, metrics and traces. Make it once, since the metrics count by its identity. */
export function operationName(adapter: string, name: string): CallName {
  return { parent: { name: adapter, typeName: `tenantry.${adapter}` }, name };
}

/** The path and the query of a target, which begins with an adapter's prefix. */
export function urlOf(target: string): URL {
  return new URL(target, "http://tenantry.invalid");
}

export function bodyOf({ body }: AdapterRequest): string {
  if (body instanceof Error) throw body;
  return body.toString();
}

/** The `Retry-After` header of a failure that names a time to wait. */
export function retryAfter(error: ConnectError): OutgoingHttpHeaders {
  const delay = error.findDetails(RetryInfoSchema)[0]?.retryDelay;
  return delay ? { "retry-after": String(Math.max(1, Number(delay.seconds) + Math.sign(delay.nanos))) } : {};
}

export function textAnswer(status: number, text: string, headers: OutgoingHttpHeaders = {}): AdapterAnswer {
  return { status, headers: { ...headers, "content-type": "text/plain; charset=utf-8" }, body: `${text}\n` };
}

/** The reasons for which plain HTTP has a better status than that of their code. */
const STATUSES: Partial<Record<Reason, number>> = {
  MESSAGE_TOO_LARGE: 413,
  PROVIDER_REFUSED: 502,
  OVERLOADED: 503,
  SETUP_REQUIRED: 503,
};

export function refuseInText(error: ConnectError): AdapterAnswer {
  const reason = reasonOf(error) ?? "INTERNAL";
  return textAnswer(STATUSES[reason] ?? httpStatusOf(error.code), error.rawMessage, {
    "x-tenantry-reason": reason,
    "x-request-id": error.metadata.get("x-request-id") ?? "",
    ...retryAfter(error),
  });
}
