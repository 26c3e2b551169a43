import { create, getOption, ScalarType, toBinary, toJsonString } from "@bufbuild/protobuf";
import { rule } from "../../../../gen/tenantry/v1/options_pb.js";
import { times } from "../../../support/failures.js";
import { INTEGERS, JSON_VALUES, NEAR_MISSES, STRUCTS, TEXTS, TIMES } from "./hostile.js";

const WELL_KNOWN = { "google.protobuf.Timestamp": TIMES, "google.protobuf.Struct": STRUCTS };
const hasFields = (field) => field.message && !WELL_KNOWN[field.message.typeName];

/** The way to each field that holds a value, also inside messages and lists. */
export function pathsOf(schema) {
  return schema.fields.flatMap((field) =>
    hasFields(field) ? pathsOf(field.message).map((path) => [field, ...path]) : [[field]],
  );
}

/**
 * A request that is likely to be accepted, with a hostile value at the end of each of the `spoilt` paths.
 * One bad value among good ones gets much further than noise. `known` has good values by field name, and null
 * for a message that is better left out.
 */
export function requestOf(dice, schema, known, spoilt = []) {
  const request = {};
  const chosen = new Map(schema.oneofs.map((oneof) => [oneof, dice.pick(oneof.fields)]));
  for (const [field] of spoilt) if (field.oneof) chosen.set(field.oneof, field);
  for (const field of schema.fields) {
    if (field.oneof && chosen.get(field.oneof) !== field) continue;
    const below = spoilt.filter(([first]) => first === field).map((path) => path.slice(1));
    if (known[field.localName] === null && below.length === 0) continue;
    const value = fieldValue(dice, field, known, below);
    if (value === undefined) continue;
    if (field.oneof) request[field.oneof.localName] = { case: field.localName, value };
    else request[field.localName] = value;
  }
  return request;
}

function fieldValue(dice, field, known, spoilt) {
  function one(paths) {
    if (hasFields(field)) return requestOf(dice, field.message, known, paths);
    return paths.length > 0 ? hostileValue(dice, field, known) : goodValue(dice, field, known);
  }
  if (field.fieldKind !== "list") return one(spoilt);
  const good = one([]);
  if (spoilt.length === 0) return good === undefined ? [] : [good];
  if (good === undefined || !dice.oneIn(5)) return [one(spoilt), ...(good === undefined ? [] : [good])];
  return times(dice.pick([0, 2, getOption(field, rule).maxItems + dice.below(2)]), () => good);
}

function goodValue(dice, field, known) {
  if (field.enum) return 1 + dice.below(field.enum.values.length - 1);
  if (field.scalar === ScalarType.BOOL) return dice.oneIn(4);
  const value = known[field.localName];
  return typeof value === "function" ? value() : value;
}

function hostileValue(dice, field, known) {
  if (field.message) return dice.pick(WELL_KNOWN[field.message.typeName]);
  if (field.scalar === ScalarType.BOOL) return true;
  if (field.scalar !== ScalarType.STRING) return dice.pick(INTEGERS);
  const real = Object.values(known).filter((value) => typeof value === "string");
  const nearMisses = NEAR_MISSES[getOption(field, rule).format] ?? TEXTS;
  const good = goodValue(dice, field, known) ?? dice.pick(real);
  const at = dice.below(good.length + 1);
  const damaged = [good.slice(0, at), good.toUpperCase(), good.slice(0, at) + dice.pick(TEXTS) + good.slice(at + 1)];
  return dice.pick(dice.pick([TEXTS, nearMisses, nearMisses, real, damaged]));
}

/** Undefined for the few requests that this encoding cannot hold, such as JSON with a time before year 1. */
export function encode(schema, request, json) {
  try {
    const message = create(schema, request);
    return Buffer.from(json ? toJsonString(schema, message) : toBinary(schema, message));
  } catch {
    return undefined;
  }
}

export function mangle(dice, schema, bytes, json) {
  const at = dice.below(bytes.length + 1);
  const [head, tail] = [bytes.subarray(0, at), bytes.subarray(at)];
  const field = dice.pick(schema.fields);
  const ofAnotherType = () =>
    json
      ? [
          Buffer.from(
            JSON.stringify({ ...JSON.parse(bytes), [field?.jsonName ?? "stray"]: "@" }).replace(
              '"@"',
              dice.pick(JSON_VALUES),
            ),
          ),
        ]
      : [bytes, Buffer.from([((field?.number ?? 1) << 3) | dice.below(8)]), dice.bytes(dice.below(12))];
  const ways = [
    () => [head],
    () => [head, dice.bytes(1), tail.subarray(1)],
    () => [head, Buffer.alloc(11, 0xff), tail],
    () => [bytes, bytes],
    () => [dice.bytes(dice.below(64))],
    () => [json ? Buffer.from(dice.pick(JSON_VALUES)) : Buffer.alloc(50_000, 0x7b)],
    ofAnotherType,
    ofAnotherType,
  ];
  return Buffer.concat(dice.pick(ways)());
}
