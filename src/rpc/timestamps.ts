import { type Timestamp, timestampFromDate } from "@bufbuild/protobuf/wkt";

export function timestampOf(date: Date | null | undefined): Timestamp | undefined {
  return date ? timestampFromDate(date) : undefined;
}
