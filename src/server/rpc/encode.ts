// The library's encoder finds its way through a message by reflection, which is slow over a page of members.
// This one plans each type once. It leaves to the library the kinds of field that are rare here.

import { create, type DescField, type DescMessage, ScalarType, toBinary } from "@bufbuild/protobuf";
import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { FeatureSet_FieldPresence } from "@bufbuild/protobuf/wkt";

type Fields = Record<string, unknown>;
type Write<Value = never> = (value: Value) => void;

const WHOLE_NUMBERS = [ScalarType.BOOL, ScalarType.INT32, ScalarType.UINT32, ScalarType.INT64];

const KEPT_BYTES = 64 * 1024;
const LONGEST_VARINT = 10;
/** For a string up to this length, a loop is faster than a native call, and the length fits in one byte. */
const SHORT_TEXT = 64;

/** Protobuf's wire values, written into one buffer that is used again for every message. */
class ByteWriter {
  private readonly kept = Buffer.alloc(KEPT_BYTES);
  private bytes = this.kept;
  private at = 0;

  restart(room: number): void {
    this.at = room;
  }

  /** A copy of what was written since `restart`. */
  finish(): Buffer {
    const copy = Buffer.allocUnsafe(this.at);
    this.bytes.copy(copy, 0, 0, this.at);
    this.bytes = this.kept;
    return copy;
  }

  /** For 0 to 2^32 - 1. */
  varint(value: number): this {
    this.makeRoom(LONGEST_VARINT);
    let rest = value;
    for (; rest > 127; rest >>>= 7) this.bytes[this.at++] = rest | 128;
    this.bytes[this.at++] = rest;
    return this;
  }

  integer(value: number | bigint | boolean): void {
    const number = Number(value);
    if (number >>> 0 === number) this.varint(number);
    else this.raw(new BinaryWriter().int64(BigInt(value)).finish());
  }

  text(value: string): void {
    if (value.length <= SHORT_TEXT && this.tryAscii(value)) return;
    const length = Buffer.byteLength(value);
    this.varint(length).makeRoom(length);
    this.at += this.bytes.write(value, this.at, length);
  }

  raw(bytes: Uint8Array): void {
    this.makeRoom(bytes.length);
    this.bytes.set(bytes, this.at);
    this.at += bytes.length;
  }

  /** Begins a part whose length is not yet known. Hand the result to `close`. */
  open(): number {
    return this.varint(0).at;
  }

  close(start: number): void {
    const length = this.at - start;
    const extra = length < 128 ? 0 : Math.ceil((32 - Math.clz32(length)) / 7) - 1;
    this.makeRoom(extra);
    if (extra > 0) this.bytes.copyWithin(start + extra, start, this.at);
    const end = this.at + extra;
    this.at = start - 1;
    this.varint(length).at = end;
  }

  private tryAscii(value: string): boolean {
    this.makeRoom(1 + value.length);
    const { bytes } = this;
    let { at } = this;
    bytes[at++] = value.length;
    for (let place = 0; place < value.length; place++) {
      const code = value.charCodeAt(place);
      if (code > 127) return false;
      bytes[at++] = code;
    }
    this.at = at;
    return true;
  }

  private makeRoom(more: number): void {
    if (this.at + more <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], 2 * (this.at + more));
  }
}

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

/** Has the library encode one field, as a message in which only that field is set. */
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
