import { isDeepStrictEqual } from "node:util";
import type { JsonObject, JsonValue } from "@bufbuild/protobuf";
import { invalidField } from "../../platform/failure.js";
import type { TenantRow } from "./entities.js";

const MAX_BYTES = 64 * 1024;
const MAX_DEPTH = 16;
// The key __proto__ reaches an object's prototype, and $typeName makes protobuf-es take the object for a message.
const RESERVED_KEYS = ["__proto__", "$typeName"];

/** Returns the config as JSON text. Refuses a config that could not be stored and sent back unchanged. */
export function readCustomConfig(config: JsonObject): string {
  const text = JSON.stringify(config);
  if (Buffer.byteLength(text) + checkValue(config, 1) > MAX_BYTES) {
    throw refusal(`must be at most ${MAX_BYTES} bytes as JSON`);
  }
  return text;
}

/** Validates a value, and returns how many bytes longer it is in PostgreSQL, which writes 1e300 out in full. */
function checkValue(value: JsonValue, depth: number): number {
  if (typeof value === "string") checkText(value);
  if (typeof value === "number") {
    if (!Number.isFinite(value)) throw refusal("must hold only finite numbers");
    return Math.abs(Number(String(value).split("e")[1] ?? 0));
  }
  if (value === null || typeof value !== "object") return 0;
  if (depth > MAX_DEPTH) throw refusal(`must be nested at most ${MAX_DEPTH} deep`);
  let growth = 0;
  for (const [key, item] of Object.entries(value)) {
    if (RESERVED_KEYS.includes(key)) throw refusal(`must not have the key ${key}`);
    checkText(key);
    growth += checkValue(item, depth + 1);
  }
  return growth;
}

function checkText(text: string): void {
  if (text.includes("\0") || !text.isWellFormed()) throw refusal("must hold only valid Unicode text without NUL");
}

function refusal(problem: string): Error {
  return invalidField("custom_config", problem);
}

/**
 * Replaces the config, and returns the old and new sizes for the event. A page of events with whole configs would
 * exceed a client's message size limit.
 */
export function replaceConfig(tenant: TenantRow, config: string): [number, number] | undefined {
  const before: unknown = JSON.parse(tenant.customConfigJson);
  if (isDeepStrictEqual(before, JSON.parse(config))) return undefined;
  tenant.customConfigJson = config;
  return [Buffer.byteLength(JSON.stringify(before)), Buffer.byteLength(config)];
}
