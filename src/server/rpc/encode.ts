// The library's encoder finds its way through a message by reflection, which is slow over a page of members.
// This one plans each type once. It leaves to the library the kinds of field that are rare here.
import { create, type DescField, type DescMessage, ScalarType, toBinary } from "@bufbuild/protobuf";
import { WireType } from "@bufbuild/protobuf/wire";
import { FeatureSet_FieldPresence } from "@bufbuild/protobuf/wkt";
import { ByteWriter } from "./byte-writer.js";

type Fields = Record<string, unknown>;
type Write<Value = never> = (value: Value) => void;

const WHOLE_NUMBERS = [ScalarType.BOOL, ScalarType.INT32, ScalarType.UINT32, ScalarType.INT64];

const out = new ByteWriter();
const plans = new Map<DescMessage, Write<Fields>>();

/** `room` is how many bytes to leave before the message, for the caller to fill. */
export function encodeBinary(schema: DescMessage, reply: object, room = 0): Buffer {
  out.restart(room);
  planOf(schema)(reply as Fields);
  return out.finish();
}

function planOf(schema: DescMessage): Write<Fields> {
  let plan = plans.get(schema);
  if (!plan) {
    const fields = schema.fields
      .toSorted((one, other) => one.number - other.number)
      .map((field) => (isUsual(field) ? fieldPlan(field) : libraryPlan(field)));
    plan = (message) => {
      for (const write of fields) write(message);
    };
    plans.set(schema, plan);
  }
  return plan;
}

/** A message with this one field set has that field's bytes and no others. */
function libraryPlan({ parent, localName, oneof }: DescField): Write<Fields> {
  const key = oneof?.localName ?? localName;
  return (message) => {
    const value = message[key] as { case?: string } | undefined;
    if (oneof ? value?.case === localName : value !== undefined)
      out.raw(toBinary(parent, create(parent, { [key]: value })));
  };
}

function isUsual({ fieldKind, message, scalar, enum: choices }: DescField): boolean {
  if (fieldKind === "map") return false;
  // Other well-known types have shapes of their own.
  if (message) return message.typeName === "google.protobuf.Timestamp" || !message.typeName.startsWith("google.");
  if (scalar === ScalarType.STRING) return true;
  return fieldKind !== "list" && (choices !== undefined || WHOLE_NUMBERS.some((type) => type === scalar));
}

function fieldPlan(field: DescField): Write<Fields> {
  const { localName, oneof } = field;
  const write = valuePlan(field) as Write<unknown>;
  if (field.fieldKind === "list") {
    return (message) => {
      for (const item of (message[localName] as unknown[] | undefined) ?? []) write(item);
    };
  }
  if (oneof) {
    return (message) => {
      const chosen = message[oneof.localName] as { case?: string; value?: unknown } | undefined;
      if (chosen?.case === localName) write(chosen.value);
    };
  }
  const emptyMeansUnset = field.presence === FeatureSet_FieldPresence.IMPLICIT;
  return (message) => {
    const value = message[localName];
    if (emptyMeansUnset ? value : value !== undefined && value !== null) write(value);
  };
}

function valuePlan({ number, message, scalar }: DescField): Write {
  const delimited = message !== undefined || scalar === ScalarType.STRING;
  const tag = number * 8 + (delimited ? WireType.LengthDelimited : WireType.Varint);
  if (!delimited) return (value: number | bigint | boolean) => out.varint(tag).integer(value);
  if (!message) return (value: string) => out.varint(tag).text(value);
  // Planned at its first use, since a type may hold itself.
  let nested: Write<Fields> | undefined;
  return (value: Fields) => {
    nested ??= planOf(message);
    const start = out.varint(tag).open();
    nested(value);
    out.close(start);
  };
}
