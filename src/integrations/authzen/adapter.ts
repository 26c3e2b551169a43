import type { IncomingHttpHeaders, IncomingMessage, OutgoingHttpHeaders } from "node:http";
import type { ConnectError } from "@connectrpc/connect";
import {
  type Adapter,
  type AdapterAnswer,
  type AdapterRequest,
  type Operation,
  operationName,
  refuseInText,
} from "../../core/calls/adapter.js";
import { bearerOf } from "../../core/calls/call.js";
import { isUuid } from "../../core/calls/formats.js";
import { isServiceKey, loadFacts } from "../../core/calls/service-key.js";
import { failure } from "../../platform/failure.js";
import { type HttpRoute, sendText } from "../../platform/http/route.js";
import type { IntegrationsContext } from "../context.js";
import type { Asking } from "./ask.js";
import { evaluation, evaluations, type Result } from "./evaluate.js";
import { type Fields, readBody } from "./read-request.js";
import { search } from "./search.js";

const PREFIX = "/authzen/";
const TENANT_END = PREFIX.length + 36;
const METADATA = `/.well-known/authzen-configuration${PREFIX}`;
const PROXY_HEADER = /^(x-forwarded-|forwarded$|via$|x-real-ip$)/;

/** The endpoints' paths, keyed by their names in the metadata document. */
const PATHS = {
  access_evaluation_endpoint: "/access/v1/evaluation",
  access_evaluations_endpoint: "/access/v1/evaluations",
  search_subject_endpoint: "/access/v1/search/subject",
  search_resource_endpoint: "/access/v1/search/resource",
  search_action_endpoint: "/access/v1/search/action",
};

type Handler = (asking: Asking, request: Fields) => Promise<Result>;

/** The OpenID AuthZEN Authorization API 1.0, with each workspace as a decision point of its own. */
export function authzenAdapter(app: IntegrationsContext): Adapter {
  const searchFor = (name: string, sought: Parameters<typeof search>[1]): Operation =>
    operation(app, name, "commands", (asking, request) => search(app, sought, asking, request));
  const byPath = new Map([
    [PATHS.access_evaluation_endpoint, operation(app, "Evaluation", "checks", evaluation)],
    [PATHS.access_evaluations_endpoint, operation(app, "Evaluations", "checks", evaluations)],
    [PATHS.search_subject_endpoint, searchFor("SearchSubject", "subject")],
    [PATHS.search_resource_endpoint, searchFor("SearchResource", "resource")],
    [PATHS.search_action_endpoint, searchFor("SearchAction", "action")],
  ]);
  return {
    prefix: PREFIX,
    find: (target) =>
      isUuid(tenantIn(target)) ? byPath.get(target.slice(TENANT_END).split("?", 1)[0] ?? "") : undefined,
  };
}

function tenantIn(target: string): string {
  return target.slice(PREFIX.length, TENANT_END);
}

function operation(app: IntegrationsContext, name: string, lane: Operation["lane"], handle: Handler): Operation {
  return {
    method: operationName("AuthZen", name),
    lane,
    scope: "check",
    httpMethods: ["POST"],
    maxBodyBytes: app.settings.maxMessageBytes,
    answer: (request) => answer(app, request, handle),
    refuse,
  };
}

async function answer(app: IntegrationsContext, request: AdapterRequest, handle: Handler): Promise<AdapterAnswer> {
  const { call } = request;
  const secret = bearerOf(call);
  if (secret === undefined || !isServiceKey(secret)) {
    const reason = secret === undefined ? "CREDENTIAL_MISSING" : "CREDENTIAL_INVALID";
    throw failure(reason, "Send a service key with the scope check as a bearer token.");
  }
  const tenantId = tenantIn(request.target).toLowerCase();
  call.serviceKey = { secret, read: false };
  const load: Asking["load"] = (queries) => loadFacts(app, call, queries);
  const { json, decisions = [] } = await handle({ call, tenantId, load }, readBody(request));
  const headers = echoing(request.headers, { "content-type": "application/json" });
  return { status: 200, headers, body: JSON.stringify(json), decisions };
}

function refuse(error: ConnectError, requestHeaders: IncomingHttpHeaders): AdapterAnswer {
  const refusal = refuseInText(error);
  if (refusal.status === 401) refusal.headers["www-authenticate"] = "Bearer";
  return { ...refusal, headers: echoing(requestHeaders, refusal.headers) };
}

function echoing(request: IncomingHttpHeaders, response: OutgoingHttpHeaders): OutgoingHttpHeaders {
  const id = request["x-request-id"];
  if (id !== undefined) response["x-request-id"] = id;
  return response;
}

/**
 * Returns the HTTP port's URL as this client reached it, since a client must discard metadata that names another URL. A
 * proxy may hide the host that the client asked for, and then the configured URL is returned.
 */
function urlAsked({ settings, webUrl }: IntegrationsContext, { headers }: IncomingMessage): string {
  const portUrl = settings.oauthBaseUrl ?? webUrl;
  const host = (headers["x-forwarded-host"] ?? headers.host)?.toString().split(",", 1)[0]?.trim();
  const configured = [portUrl, webUrl].find((url) => {
    const { protocol, origin } = new URL(url);
    return URL.parse(`${protocol}//${host}`)?.origin === origin;
  });
  const proxied = Object.keys(headers).some((name) => PROXY_HEADER.test(name));
  const direct = host && !proxied ? URL.parse(`${settings.tlsCertFile ? "https" : "http"}://${host}`) : undefined;
  return configured ?? direct?.origin ?? portUrl;
}

/** Serves a workspace's AuthZEN metadata. The route answers for any UUID, so it tells nobody which workspaces exist. */
export function authzenMetadataRoute(app: IntegrationsContext): HttpRoute {
  return {
    path: `${METADATA}*`,
    handle(request, response, { pathname }) {
      const tenantId = pathname.slice(METADATA.length);
      if (!isUuid(tenantId)) return sendText(response, 404, "Not found");
      const base = urlAsked(app, request).replace(/\/+$/, "") + PREFIX + tenantId;
      const endpoints = Object.entries(PATHS).map(([name, path]) => [name, base + path]);
      const headers = { "content-type": "application/json", "cache-control": "no-store" };
      response.writeHead(200, echoing(request.headers, headers));
      response.end(JSON.stringify({ policy_decision_point: base, ...Object.fromEntries(endpoints) }));
    },
  };
}
