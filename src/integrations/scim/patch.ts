import { type Document, isAbsent, isDocument, itemsOf } from "./document.js";
import { invalidValue, ScimError } from "./errors.js";
import { type Path, parsePath } from "./filter.js";

const MAX_OPERATIONS = 1000;
// authentik sends one operation for each member of a group. They are merged, so they cost little.
const MAX_MEMBER_OPERATIONS = 20_000;

export interface Operation {
  op: "add" | "replace" | "remove";
  path: Path;
  value: unknown;
}

function malformed(detail: string): ScimError {
  return new ScimError(400, detail, "invalidSyntax");
}

/** A PATCH's operations, each with a path: one that came with none is an operation for each key of its value. */
export function operationsOf(body: Document): Operation[] {
  if (!Array.isArray(body.operations)) throw malformed("Operations must be a list.");
  let others = 0;
  let onMembers = 0;
  return itemsOf(body.operations, "Operations").flatMap(({ op: spelt, path, value }) => {
    const op = typeof spelt === "string" ? spelt.toLowerCase() : "";
    if (op !== "add" && op !== "replace" && op !== "remove") throw malformed("op must be add, replace or remove.");
    if (op !== "remove" && value === undefined) throw invalidValue(`The operation ${op} needs a value.`);
    return targetsOf(op, path, value).map(([text, held]) => {
      const parsed = parsePath(text);
      if (parsed.attribute === "members" ? ++onMembers > MAX_MEMBER_OPERATIONS : ++others > MAX_OPERATIONS) {
        const most = `${MAX_MEMBER_OPERATIONS} operations on members, and ${MAX_OPERATIONS} others`;
        throw new ScimError(413, `A PATCH has at most ${most}.`);
      }
      return { op, path: parsed, value: held };
    });
  });
}

function targetsOf(op: Operation["op"], path: unknown, value: unknown): [string, unknown][] {
  if (!isAbsent(path)) return [[typeof path === "string" ? path : "", value]];
  if (op === "remove") throw new ScimError(400, "The operation remove needs a path.", "noTarget");
  if (!isDocument(value)) throw invalidValue("With no path, the value must be an object.");
  return Object.entries(value);
}
