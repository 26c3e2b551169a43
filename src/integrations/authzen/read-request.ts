import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import type { AdapterRequest } from "../../core/calls/adapter.js";
import { readText } from "../../core/calls/formats.js";
import { failure, invalidField, isInvalidField } from "../../platform/failure.js";
import { isPermissionName } from "../../policy/model/names.js";

const JSON_TYPE = /^application\/json\s*(;|$)/i;
const UTF_8 = new TextDecoder("utf-8", { fatal: true });

export type Fields = Record<string, unknown>;

export function readBody({ headers, body }: AdapterRequest): Fields {
  if (!JSON_TYPE.test(headers["content-type"] ?? "")) {
    throw failure("MALFORMED_MESSAGE", "Set the content type to application/json.");
  }
  if (body instanceof Error) throw body;
  let parsed: unknown;
  try {
    parsed = JSON.parse(UTF_8.decode(body));
  } catch {
    throw failure("MALFORMED_MESSAGE", "The body is not JSON in UTF-8.");
  }
  return objectAt("The body", parsed);
}

export function objectAt(field: string, value: unknown): Fields {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Fields;
  throw invalidField(field, value === undefined ? "is required" : "must be an object");
}

/** Some clients send null for what they leave out. */
export function optionalObjectAt(field: string, value: unknown): Fields | undefined {
  return value === undefined || value === null ? undefined : objectAt(field, value);
}

export function textAt(field: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw invalidField(field, value === undefined ? "is required" : "must be a string");
}

/** A subject, an action or a resource. Its `properties` decide nothing here, but must be well formed. */
function entityOf(request: Fields, name: "subject" | "action" | "resource"): Fields {
  const entity = objectAt(name, request[name]);
  optionalObjectAt(`${name}.properties`, entity.properties);
  return entity;
}

/** Returns undefined for text that cannot be an id. Such text could fail the query that this call shares with others. */
function storedForm(format: Format, text: string): string | undefined {
  try {
    return readText(format, "id", text);
  } catch (error) {
    if (isInvalidField(error)) return undefined;
    throw error;
  }
}

/** What a request names. The part that a search looks for is empty. */
export interface Named {
  /** An account id or an external id. */
  userId: string;
  type: string;
  permission: string;
  resourceId: string;
}

/**
 * Reads what a request names, and throws if the request is malformed. Returns undefined for a well-formed request that
 * names something that cannot exist.
 */
export function readNamed(request: Fields, sought?: "subject" | "action" | "resource"): Named | undefined {
  optionalObjectAt("context", request.context);
  const subject = entityOf(request, "subject");
  const subjectType = textAt("subject.type", subject.type);
  const userId = sought === "subject" ? "" : storedForm(Format.UNSPECIFIED, textAt("subject.id", subject.id));
  const action = sought === "action" ? undefined : textAt("action.name", entityOf(request, "action").name);
  const resource = entityOf(request, "resource");
  const type = textAt("resource.type", resource.type);
  const resourceId = sought === "resource" ? "" : storedForm(Format.RESOURCE_ID, textAt("resource.id", resource.id));
  const permission = `${type}.${action ?? "any"}`;
  if (subjectType !== "user" || userId === undefined || resourceId === undefined || !isPermissionName(permission)) {
    return undefined;
  }
  return { userId, type, permission: action === undefined ? "" : permission, resourceId };
}
