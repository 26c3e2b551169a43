import type { DescMessage, MessageInitShape } from "@bufbuild/protobuf";

/** A response, or a part of one, as a plain object. */
export type Reply<Schema extends DescMessage> = MessageInitShape<Schema>;

/**
 * Adds properties to a freshly made object, in place. With `{ ...base, more }`, Node 20 builds a new hidden class each
 * time, which slows all code that reads the object.
 */
export function extended<Base extends object, More extends object>(base: Base, more: More): Base & More {
  return Object.assign(base, more);
}
