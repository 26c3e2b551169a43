import type { Directory } from "./directory.js";
import type { Document } from "./document.js";
import { invalidValue } from "./errors.js";
import { type Condition, parseFilter, parsePath } from "./filter.js";
import type { Operation } from "./patch.js";

export const MAX_PAGE = 1000;
const DEFAULT_PAGE = 100;

export interface Page {
  filter: Condition[];
  offset: number;
  limit: number;
}

/** Whether the response is to have an attribute, named in lower case. */
export type Wanted = (attribute: string) => boolean;

/** The operations on SCIM users or groups. An id is a UUID, and an unknown id gets a 404. */
export interface Collection {
  list(directory: Directory, page: Page, wanted: Wanted): Promise<{ total: number; resources: Document[] }>;
  get(directory: Directory, id: string, wanted: Wanted): Promise<Document>;
  create(directory: Directory, body: Document): Promise<Document>;
  replace(directory: Directory, id: string, body: Document): Promise<Document>;
  /** Returns the patched resource, or undefined if it may be too large to send back unasked. */
  patch(directory: Directory, id: string, operations: Operation[]): Promise<Document | undefined>;
  remove(directory: Directory, id: string): Promise<void>;
}

function integerIn(query: Map<string, string>, name: string): number | undefined {
  const text = query.get(name.toLowerCase());
  if (!text) return undefined;
  if (!/^-?\d{1,15}$/.test(text)) throw invalidValue(`${name} must be an integer.`);
  return Number(text);
}

/** As the standard says, a number out of range counts as the nearest in range. */
export function pageOf(query: Map<string, string>): Page {
  const filter = query.get("filter");
  return {
    filter: filter ? parseFilter(filter) : [],
    offset: Math.max((integerIn(query, "startIndex") ?? 1) - 1, 0),
    limit: Math.min(Math.max(integerIn(query, "count") ?? DEFAULT_PAGE, 0), MAX_PAGE),
  };
}

export function wantedBy(query: Map<string, string>): Wanted {
  const [only, excluded] = ["attributes", "excludedattributes"].map((name) =>
    (query.get(name) ?? "").split(",").filter(Boolean).map(parsePath),
  );
  return (name) =>
    name === "id" ||
    name === "schemas" ||
    (only?.length
      ? only.some(({ attribute }) => attribute === name)
      : !excluded?.some(({ attribute, sub }) => attribute === name && !sub));
}

export function listResponse(resources: object[], totalResults: number = resources.length, offset = 0): Document {
  return {
    schemas: ["urn:ietf:params:scim:api:messages:2.0:ListResponse"],
    totalResults,
    startIndex: offset + 1,
    itemsPerPage: resources.length,
    Resources: resources,
  };
}
