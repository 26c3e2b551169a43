import { create, ScalarType, toBinary } from "@bufbuild/protobuf";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BatchGetProfilesResponseSchema } from "../../../gen/tenantry/v1/account_service_pb.js";
import { encodeBinary } from "../../../src/server/rpc/encode.js";
import { SERVICES } from "../../../src/server/wiring/services.js";

const text = fc.oneof(
  fc.uuid(),
  fc.constant(""),
  fc.string({ unit: "grapheme" }),
  fc.constantFrom("half a pair \ud83d", "\u007f\u0080"),
  fc.constantFrom(63, 64, 65, 127, 128, 129, 16_384).map((length) => "a".repeat(length)),
);
const small = fc.constantFrom(0, 1, 127, 128, 16_383, 16_384, 2 ** 31 - 1);
const SCALARS = {
  [ScalarType.STRING]: text,
  [ScalarType.BOOL]: fc.boolean(),
  [ScalarType.INT32]: fc.oneof(small, fc.integer()),
  [ScalarType.UINT32]: fc.oneof(small, fc.constant(2 ** 32 - 1)),
  [ScalarType.INT64]: fc.oneof(small.map(BigInt), fc.constant(2n ** 32n), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
  [ScalarType.DOUBLE]: fc.double(),
  [ScalarType.BYTES]: fc.uint8Array(),
};

function drawnFor(field, depth) {
  if (field.enum) return fc.constantFrom(...field.enum.values.map(({ number }) => number));
  if (field.message?.typeName === "google.protobuf.Struct") return fc.dictionary(fc.uuid(), text, { maxKeys: 2 });
  if (field.message) return depth > 4 ? fc.constant({}) : messageOf(field.message, depth + 1);
  return SCALARS[field.scalar];
}

function memberOf(member, depth) {
  if (member.kind === "oneof") {
    const cases = member.fields.map((one) =>
      fc.record({ case: fc.constant(one.localName), value: drawnFor(one, depth) }),
    );
    return fc.oneof(...cases);
  }
  const value = drawnFor(member, depth);
  if (member.fieldKind === "map") return fc.dictionary(fc.uuid(), value, { maxKeys: 2 });
  return member.fieldKind === "list" ? fc.array(value, { maxLength: 3 }) : value;
}

function messageOf(schema, depth = 0) {
  const members = schema.members.map((member) => [
    member.localName,
    fc.option(memberOf(member, depth), { nil: undefined }),
  ]);
  return fc.record(Object.fromEntries(members), { requiredKeys: [] });
}

function expectLibraryBytes(schema, reply) {
  expect(encodeBinary(schema, reply).equals(toBinary(schema, create(schema, reply))), schema.typeName).toBe(true);
}

test("every RPC's reply has the same bytes as the library gives it, whichever of its fields are set", () => {
  const schemas = SERVICES.flatMap(({ service }) => service.methods.map(({ output }) => output));
  expect(schemas.length).toBeGreaterThan(100);
  for (const schema of schemas) {
    fc.assert(
      fc.property(messageOf(schema), (reply) => expectLibraryBytes(schema, reply)),
      { seed: 1, numRuns: 40 },
    );
  }
});

test("so has one that outgrows the writer's buffer, at any point", () => {
  for (const length of [...Array.from({ length: 40 }, (_, more) => 65_510 + more), 3_000_000]) {
    const profiles = [{ name: "a".repeat(length), avatar: "short" }, { name: "Zoë" }];
    expectLibraryBytes(BatchGetProfilesResponseSchema, { profiles });
  }
});

test("a reply keeps its bytes when the next is written, and leaves the room that was asked for", () => {
  const replyOf = (name) => encodeBinary(BatchGetProfilesResponseSchema, { profiles: [{ name }] }, 5);
  const [first, second] = [replyOf("one"), replyOf("two")];
  expect([first, second].map((bytes) => bytes.toString("latin1", 5))).toEqual([
    "\n\x05\x12\x03one",
    "\n\x05\x12\x03two",
  ]);
});
