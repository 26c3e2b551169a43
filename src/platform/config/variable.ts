import type { Kind } from "./kinds.js";

export interface Variable<Value> {
  name: string;
  kind: Kind<Value>;
  /** The default, as an operator would write it. */
  fallback: string | undefined;
  /** The text of the variable's row in the configuration reference. */
  description: string;
}

export function variable<Value>(
  name: string,
  kind: Kind<Value>,
  fallback: string,
  description: string,
): Variable<Value> {
  return { name, kind, fallback, description };
}

export function optional<Value>(name: string, kind: Kind<Value>, description: string): Variable<Value | undefined> {
  return { name, kind, fallback: undefined, description };
}
