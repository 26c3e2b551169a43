import type { DescMessage, MessageInitShape } from "@bufbuild/protobuf";

/** A response, or a part of one, as a plain object. */
export type Reply<Schema extends DescMessage> = MessageInitShape<Schema>;

/** Adds to a new object in place. For `{ ...base, more }`, Node 20 builds a hidden class each time, which slows every reader. */
export function extended<Base extends object, More extends object>(base: Base, more: More): Base & More {
  return Object.assign(base, more);
}
