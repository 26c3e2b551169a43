import type { Timestamp } from "@bufbuild/protobuf/wkt";

/** The stored name of a wire enum's value, by the table that maps names to values. Undefined for "unspecified". */
export function storedName<Name extends string, Value>(
  table: Record<Name, Value>,
  value: Value | undefined,
): Name | undefined {
  return (Object.keys(table) as Name[]).find((name) => table[name] === value);
}

export function timestampOf(date: Date | null | undefined): Timestamp | undefined {
  if (!date) return undefined;
  // The library's `timestampFromDate` builds the same by reflection, hundreds of times for a page.
  const seconds = Math.floor(date.getTime() / 1000);
  const nanos = (date.getTime() - seconds * 1000) * 1_000_000;
  return { $typeName: "google.protobuf.Timestamp", seconds: BigInt(seconds), nanos };
}
