import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { readText } from "../../core/calls/formats.js";
import { invalidValue, ScimError } from "./errors.js";

/** A JSON object with its keys in lower case at every depth, since SCIM's attribute names ignore case. */
export type Document = Record<string, unknown>;

export function isDocument(value: unknown): value is Document {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function inLowerCase(_key: string, value: unknown): unknown {
  if (!isDocument(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, held]) => [key.toLowerCase(), held]));
}

export function parseDocument(json: string): Document {
  try {
    const parsed: unknown = JSON.parse(json.trimStart(), inLowerCase);
    if (isDocument(parsed)) return parsed;
  } catch {}
  throw new ScimError(400, "The body must be a JSON object.", "invalidSyntax");
}

/** To SCIM, null and the empty text are no value. */
export function isAbsent(value: unknown): value is undefined | null | "" {
  return value === undefined || value === null || value === "";
}

/** Reads an optional text attribute, which must be one line of at most 255 characters. */
export function optionalText(value: unknown, name: string): string | undefined {
  if (isAbsent(value)) return undefined;
  if (typeof value !== "string") throw invalidValue(`${name} must be a string.`);
  return readText(Format.UNSPECIFIED, name, value);
}

export function requiredName(value: unknown, name: string): string {
  const text = optionalText(value, name);
  if (text === undefined) throw invalidValue(`${name} is required.`);
  return readText(Format.NAME, name, text);
}

/** Entra ID sends "True" and "False" as text. */
export function optionalFlag(value: unknown, name: string): boolean | undefined {
  if (isAbsent(value)) return undefined;
  if (typeof value === "boolean") return value;
  if (typeof value === "string" && /^(true|false)$/i.test(value)) return value.toLowerCase() === "true";
  throw invalidValue(`${name} must be true or false.`);
}

/** The objects of a multi-valued attribute. One that comes alone counts as a list. */
export function itemsOf(value: unknown, name: string): Document[] {
  const items: unknown[] = isAbsent(value) ? [] : [value].flat();
  if (!items.every(isDocument)) throw invalidValue(`${name} must be a list of objects.`);
  return items;
}

/** The `meta` of a resource. */
export function metaOf(resourceType: string, location: string, row: { createdAt: Date; updatedAt: Date }): object {
  return { resourceType, created: row.createdAt, lastModified: row.updatedAt, location };
}
