import type { OutgoingHttpHeaders } from "node:http";
import { Code, type ConnectError } from "@connectrpc/connect";
import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import {
  type Adapter,
  type AdapterAnswer,
  type AdapterRequest,
  type Operation,
  operationName,
  retryAfter,
} from "../../core/calls/adapter.js";
import { failure, reasonOf } from "../../platform/failure.js";
import type { IntegrationsContext } from "../context.js";
import { guardRequest, type Verdict } from "./guard-request.js";
import type { Routes } from "./routes.js";

const ENVOY_PREFIX = "/gateway/envoy";
const STATUSES: Partial<Record<Code, number>> = {
  [Code.Unauthenticated]: 401,
  [Code.ResourceExhausted]: 503,
  [Code.Unavailable]: 503,
  [Code.DeadlineExceeded]: 503,
  [Code.Internal]: 500,
};

interface Proxy {
  name: string;
  /**
   * Reads the client's method and target. Proxies forward whatever headers a client sends, so each endpoint trusts only
   * the headers that its own proxy sets.
   */
  original(request: AdapterRequest): [method: string, target: string];
  /**
   * Whether the proxy passes a refusal's status and body to the client. nginx shows no body, and accepts only 401 and
   * 403.
   */
  relays: boolean;
}

function inHeaders(methodHeader: string, targetHeader: string): Proxy["original"] {
  const [methodName, targetName] = [methodHeader.toLowerCase(), targetHeader.toLowerCase()];
  return ({ call: { wire } }) => {
    const [method, target] = [wire.header(methodName), wire.header(targetName)];
    if (method && target) return [method, target];
    throw failure("GATEWAY_REQUEST_UNCLEAR", `The proxy must send ${methodHeader} and ${targetHeader} here.`);
  };
}

const NGINX: Proxy = { name: "Nginx", original: inHeaders("X-Original-Method", "X-Original-URI"), relays: false };
const FORWARD_AUTH: Proxy = {
  name: "ForwardAuth",
  original: inHeaders("X-Forwarded-Method", "X-Forwarded-Uri"),
  relays: true,
};
const ENVOY: Proxy = {
  name: "Envoy",
  original: ({ method, target }) => [method, target.slice(ENVOY_PREFIX.length)],
  relays: true,
};

/** Serves the endpoints that a proxy asks before it forwards a request. Without a routes file, they deny everything. */
export function gatewayAdapter(app: IntegrationsContext, routes: Routes | undefined): Adapter {
  const operationFor = (proxy: Proxy): Operation => ({
    method: operationName("Gateway", proxy.name),
    lane: "checks",
    scope: "check",
    answer: (request) =>
      guardRequest(app, request, () => {
        if (!routes) throw failure("GATEWAY_ROUTE_MISSING", "TENANTRY_GATEWAY_ROUTES is not set.");
        return routes.match(...proxy.original(request));
      }).then((verdict) => answerWith(proxy, verdict)),
    refuse: (error) => refuseWith(proxy, error),
  });
  const envoy = operationFor(ENVOY);
  const byPath = new Map([
    ["/gateway/nginx", operationFor(NGINX)],
    ["/gateway/forward-auth", operationFor(FORWARD_AUTH)],
  ]);
  return {
    prefix: "/gateway/",
    // Caddy appends the client's query.
    find: (target) => (target.startsWith(ENVOY_PREFIX) ? envoy : byPath.get(target.split("?", 1)[0] ?? "")),
  };
}

function answerWith(proxy: Proxy, verdict: Verdict | undefined): AdapterAnswer {
  const { allowed = false, reason, accountId = "", apiKeyId = "", tenantId = "", role = "" } = verdict?.decision ?? {};
  const decisions = reason ? [reason] : [];
  if (verdict && !allowed) {
    const invalid = reason === DecisionReason.SUBJECT_INVALID;
    const message = invalid ? "The token or key is malformed, expired or revoked." : "This request is not allowed.";
    const denial = refusal(proxy, invalid ? 401 : 403, DecisionReason[verdict.shownReason], message, {});
    denial.decisions = decisions;
    return denial;
  }
  // All four headers are sent even when empty, so that the proxy overwrites any that the client forged.
  const headers = {
    "x-tenantry-account-id": accountId,
    "x-tenantry-api-key-id": apiKeyId,
    "x-tenantry-tenant-id": tenantId,
    "x-tenantry-role": role,
  };
  return { status: 200, headers, decisions };
}

function refuseWith(proxy: Proxy, error: ConnectError): AdapterAnswer {
  const reason = reasonOf(error) ?? "INTERNAL";
  const spent = proxy.relays ? 429 : 403;
  const status = reason === "ALLOWANCE_SPENT" ? spent : (STATUSES[error.code] ?? 403);
  const headers = { ...retryAfter(error), "x-request-id": error.metadata.get("x-request-id") ?? "" };
  return refusal(proxy, status, reason, error.rawMessage, headers);
}

function refusal(
  proxy: Proxy,
  status: number,
  reason: string,
  message: string,
  headers: OutgoingHttpHeaders,
): AdapterAnswer {
  headers["x-tenantry-reason"] = reason;
  if (status === 401) headers["www-authenticate"] = "Bearer";
  // nginx would close its connection rather than read a body.
  if (!proxy.relays) return { status, headers };
  headers["content-type"] = "application/json";
  return { status, headers, body: JSON.stringify({ reason, message }) };
}
