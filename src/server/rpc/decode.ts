import { type DescMessage, fromBinary, fromJsonString, type JsonValue, type Message } from "@bufbuild/protobuf";
import { failure, invalidField } from "../../platform/failure.js";

const UTF8 = new TextDecoder("utf-8", { fatal: true });
/** Any other key is not quoted in an error, since it may be a value in the wrong place. */
const FIELD_NAME = /^[\w.-]{1,40}$/;

/** Parses the request. It runs after authentication, so that strangers cost little. */
export type Decode = () => Message;

const TIMEOUT_FORMATS = { "grpc-timeout": /^(\d+)\s*([numSMH])$/, "connect-timeout-ms": /^(\d+)$/ };
const UNIT_MS: Record<string, number> = { n: 1e-6, u: 1e-3, m: 1, S: 1000, M: 60_000, H: 3_600_000 };
/** About 24.8 days. Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** NaN for a value that is no timeout. One that is too long for a timer gives Infinity, and counts as no deadline. */
export function timeoutMsOf(value: string, header: keyof typeof TIMEOUT_FORMATS): number {
  const [, amount, unit = "m"] = TIMEOUT_FORMATS[header].exec(value) ?? [];
  const timeoutMs = Math.floor(Number(amount) * (UNIT_MS[unit] ?? 0));
  return timeoutMs > LONGEST_TIMER_MS ? Number.POSITIVE_INFINITY : timeoutMs;
}

export function messageTooLarge(maxBytes: number): Error {
  return failure("MESSAGE_TOO_LARGE", `The request is larger than the limit of ${maxBytes} bytes.`);
}

/** The parser's own message is left out: it quotes the input, which may hold a secret. */
export function malformedMessage(schema: DescMessage): Error {
  return failure(
    "MALFORMED_MESSAGE",
    `The request is not a valid ${schema.typeName}. Check its field names and types.`,
  );
}

export function decodeBinary(schema: DescMessage, bytes: Uint8Array): Message {
  try {
    return fromBinary(schema, bytes, { readUnknownFields: false });
  } catch {
    throw malformedMessage(schema);
  }
}

/** Unknown fields are refused: a misspelt `resource_id` must not become a check without a resource. */
export function decodeJson(schema: DescMessage, bytes: Uint8Array): Message {
  try {
    return fromJsonString(schema, UTF8.decode(bytes));
  } catch {
    throw unknownFieldIn(schema, bytes) ?? malformedMessage(schema);
  }
}

function unknownFieldIn(schema: DescMessage, bytes: Uint8Array): Error | undefined {
  try {
    return findUnknownField(schema, JSON.parse(UTF8.decode(bytes)), "");
  } catch {
    return undefined;
  }
}

function findUnknownField(schema: DescMessage, json: JsonValue, path: string): Error | undefined {
  // The well-known types have JSON forms of their own, in which keys are not fields.
  if (typeof json !== "object" || !json || Array.isArray(json) || schema.typeName.startsWith("google.")) return;
  for (const [key, value] of Object.entries(json)) {
    const field = schema.fields.find(({ name, jsonName }) => key === name || key === jsonName);
    if (!field) {
      const known = schema.fields.map(({ name }) => name).join(", ") || "none";
      const problem = `is not a field of ${schema.typeName}, which has ${known}`;
      return FIELD_NAME.test(key) ? invalidField(path + key, problem, "MALFORMED_MESSAGE") : undefined;
    }
    if (!field.message || field.fieldKind === "map") continue;
    for (const [index, item] of (Array.isArray(value) ? value : [value]).entries()) {
      const place = Array.isArray(value) ? `[${index}]` : "";
      const unknown = findUnknownField(field.message, item, `${path}${field.name}${place}.`);
      if (unknown) return unknown;
    }
  }
  return undefined;
}
