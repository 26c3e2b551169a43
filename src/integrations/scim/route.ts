import type { ConnectError } from "@connectrpc/connect";
import {
  type Adapter,
  type AdapterAnswer,
  type AdapterRequest,
  bodyOf,
  type Operation,
  operationName,
  urlOf,
} from "../../core/calls/adapter.js";
import { isUuid } from "../../core/calls/formats.js";
import { reasonOf } from "../../platform/failure.js";
import type { IntegrationsContext } from "../context.js";
import { type Collection, listResponse, pageOf, wantedBy } from "./collection.js";
import { authenticate, type Directory } from "./directory.js";
import { discover } from "./discovery.js";
import { type Document, parseDocument } from "./document.js";
import { ScimError, toScimError } from "./errors.js";
import { groups } from "./groups.js";
import { operationsOf } from "./patch.js";
import { SCIM_PATH } from "./tokens.js";
import { users } from "./users.js";

// Okta sends a group's whole list of members at once.
const MAX_BODY_BYTES = 4 * 1024 * 1024;

const COLLECTIONS = new Map([
  ["users", users],
  ["groups", groups],
]);

interface Answer {
  status: number;
  body?: object | undefined;
  headers?: Record<string, string | number>;
}

/** What logs, metrics and traces call each HTTP method. */
const VERBS: Record<string, string> = { GET: "Get", POST: "Create", PUT: "Replace", PATCH: "Patch", DELETE: "Delete" };

/** SCIM 2.0 (RFC 7643 and 7644). The token names the workspace. */
export function scimAdapter(app: IntegrationsContext): Adapter {
  const operation = (name: string): Operation => ({
    method: operationName("Scim", name),
    lane: "commands",
    httpMethods: Object.keys(VERBS),
    maxBodyBytes: MAX_BODY_BYTES,
    answer: (request) =>
      answer(app, request).then(inScimJson, (error: unknown) => {
        if (error instanceof ScimError) return refusal(error);
        throw error;
      }),
    refuse,
  });
  const discovery = operation("Discover");
  const operations = new Map(
    Object.entries(VERBS).flatMap(([method, verb]) =>
      ["Users", "Groups"].map((noun) => [`${method} ${noun.toLowerCase()}`, operation(verb + noun)] as const),
    ),
  );
  return {
    prefix: SCIM_PATH,
    find: (target, method) =>
      `${urlOf(target).pathname}/`.startsWith(`${SCIM_PATH}/`)
        ? (operations.get(`${method} ${segmentsOf(target)[0]}`) ?? discovery)
        : undefined,
  };
}

function segmentsOf(target: string): string[] {
  return urlOf(target).pathname.slice(SCIM_PATH.length).toLowerCase().split("/").filter(Boolean);
}

function inScimJson({ status, body, headers }: Answer): AdapterAnswer {
  const content = body && { "content-type": "application/scim+json; charset=utf-8" };
  return { status, headers: { ...headers, ...content }, body: body && JSON.stringify(body) };
}

function refuse(error: ConnectError): AdapterAnswer {
  const known = reasonOf(error) === "INTERNAL" ? undefined : toScimError(error);
  return refusal(known ?? new ScimError(500, error.rawMessage));
}

function refusal(body: ScimError): AdapterAnswer {
  const { status, retryAfterSeconds } = body;
  const headers = {
    ...(status === 401 && { "www-authenticate": "Bearer" }),
    ...(retryAfterSeconds && { "retry-after": retryAfterSeconds }),
  };
  return inScimJson({ status, body, headers });
}

async function answer(app: IntegrationsContext, request: AdapterRequest): Promise<Answer> {
  // This comes first, so that a replica with no room for the body asks nothing of the database.
  if (request.body instanceof Error) throw request.body;
  const directory = await authenticate(app, request);
  const [endpoint = "", id, ...more] = segmentsOf(request.target);
  if (["bulk", "me"].includes(endpoint) || [endpoint, id].includes(".search")) {
    throw new ScimError(501, "Bulk requests, /Me and searches by POST are not offered.");
  }
  const collection = COLLECTIONS.get(endpoint);
  if (collection && more.length === 0 && (!id || isUuid(id))) return await serve(directory, collection, id, request);
  const body = more.length === 0 && discover(directory.baseUrl, endpoint, id);
  if (!body) throw new ScimError(404, "There is no such resource.");
  return request.method === "GET" ? { status: 200, body } : notAllowed("GET");
}

function notAllowed(allow: string): Answer {
  return { status: 405, body: new ScimError(405, `This takes only ${allow}.`), headers: { allow } };
}

async function serve(
  directory: Directory,
  collection: Collection,
  id: string | undefined,
  request: AdapterRequest,
): Promise<Answer> {
  const { method, target } = request;
  const query = new Map([...urlOf(target).searchParams].map(([name, value]) => [name.toLowerCase(), value]));
  const wanted = wantedBy(query);
  const shown = (resource: Document): Document =>
    Object.fromEntries(Object.entries(resource).filter(([name]) => wanted(name.toLowerCase())));
  const sent = (): Document => parseDocument(bodyOf(request));

  if (!id && method === "GET") {
    const page = pageOf(query);
    const { total, resources } = await collection.list(directory, page, wanted);
    return { status: 200, body: listResponse(resources.map(shown), total, page.offset) };
  }
  if (!id) {
    if (method !== "POST") return notAllowed("GET, POST");
    const created = await collection.create(directory, sent());
    const location = `${directory.baseUrl}/${collection === users ? "Users" : "Groups"}/${created.id}`;
    return { status: 201, body: shown(created), headers: { location } };
  }
  switch (method) {
    case "GET":
      return { status: 200, body: shown(await collection.get(directory, id, wanted)) };
    case "PUT":
      return { status: 200, body: shown(await collection.replace(directory, id, sent())) };
    case "PATCH": {
      const patched = await collection.patch(directory, id, operationsOf(sent()));
      if (!patched && !query.has("attributes")) return { status: 204 };
      return { status: 200, body: shown(patched ?? (await collection.get(directory, id, wanted))) };
    }
    case "DELETE":
      await collection.remove(directory, id);
      return { status: 204 };
    default:
      return notAllowed("GET, PUT, PATCH, DELETE");
  }
}
