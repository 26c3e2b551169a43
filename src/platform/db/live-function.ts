import { hash } from "node:crypto";

/**
 * A database function whose source lives beside the code that calls it, and not in a migration. A start creates it if
 * it is missing. Its name carries a digest of its definition, so replicas of each release keep calling their own.
 */
export interface LiveFunction {
  name: string;
  statement: string;
}

/** `definition` is all that follows the name in `create function`. */
export function liveFunction(prefix: string, definition: string): LiveFunction {
  const name = `${prefix}_${hash("sha256", definition, "hex").slice(0, 16)}`;
  return { name, statement: `create function ${name}${definition}` };
}
