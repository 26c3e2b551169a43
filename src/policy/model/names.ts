import type { YamlValue } from "../../platform/text/yaml-value.js";

const NAME = /^[a-z][a-z0-9_-]{0,63}$/;

export const MODEL_LIMITS = {
  types: 200,
  actions: 64,
  levels: 32,
  roles: 100,
  permissions: 1000,
  patterns: 2000,
  depth: 16,
};

/** Whether `text` can name a type, an action, a level or a role. */
function isName(text: string): boolean {
  return NAME.test(text);
}

export function isPermissionName(text: string): boolean {
  const dot = text.indexOf(".");
  return dot > 0 && isName(text.slice(0, dot)) && isName(text.slice(dot + 1));
}

/**
 * Reads a name. `what` describes it in messages, as in "an action". A bad name is reported and still returned, so that
 * its uses are not reported too.
 */
export function readName(value: YamlValue, what: string): string {
  const text = value.text() ?? "";
  if (!isName(text))
    value.report(`The name of ${what} is a small letter, then up to 63 small letters, digits, _ or -.`);
  return text;
}

/** Appends a file's items to those of the model that it extends, without repeats and without undefined ones. */
export function union(base: readonly string[] | undefined, added: (string | undefined)[]): string[] {
  return [...new Set([...(base ?? []), ...added.filter((item) => item !== undefined)])];
}

/** Merges a file's pairs over those of the model that it extends. A later value replaces an earlier one. */
export function overlay<Value>(
  base: readonly [string, Value][] | undefined,
  added: [string | undefined, Value | undefined][],
): [string, Value][] {
  const merged = new Map(base);
  for (const [key, value] of added) if (key !== undefined && value !== undefined) merged.set(key, value);
  return [...merged];
}
