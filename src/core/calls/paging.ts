import { z } from "zod";
import { invalidField } from "../../platform/failure.js";

const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 1000;
// The most bytes in a page, measured as JSON. On the wire a page can be larger, and gRPC clients refuse a message of
// over 4 MiB unless told otherwise.
const MAX_BULKY_PAGE_BYTES = 2 * 1024 * 1024;

/** The parts that a list's key may have. A page token is the caller's input, so each is checked. */
export const keyPart = {
  uuid: z.guid(),
  text: z.string().refine((text) => !text.includes("\0") && text.isWellFormed()),
  integer: z.int().min(0),
  time: z.iso
    .datetime()
    .refine((text) => !text.startsWith("0000"))
    .transform((text) => new Date(text)),
};

export interface Page<Key> {
  /** The key of the previous page's last row. */
  after: Key | undefined;
  /** Fetch this many rows: one more than the page holds, to learn whether another follows. */
  limit: number;
  /** A list whose rows can be large gives `bulkOf`, the large part of a row. Its page may then end early. */
  finish<Row>(
    rows: Row[],
    keyOf: (row: Row) => Key,
    bulkOf?: (row: Row) => object,
  ): { rows: Row[]; nextPageToken: string };
}

export function pageOf<Key>(request: { pageSize: number; pageToken: string }, key: z.ZodType<Key>): Page<Key> {
  if (request.pageSize < 0 || request.pageSize > MAX_PAGE_SIZE) {
    throw invalidField("page_size", `must be from 1 to ${MAX_PAGE_SIZE}`);
  }
  const size = request.pageSize || DEFAULT_PAGE_SIZE;
  return {
    after: request.pageToken ? readToken(request.pageToken, key) : undefined,
    limit: size + 1,
    finish(rows, keyOf, bulkOf) {
      const count = bulkOf ? countThatFits(rows.slice(0, size), bulkOf) : size;
      const last = rows.length > count ? rows[count - 1] : undefined;
      const nextPageToken = last === undefined ? "" : Buffer.from(JSON.stringify(keyOf(last))).toString("base64url");
      return { rows: rows.slice(0, count), nextPageToken };
    },
  };
}

/** A page holds at least one row, however large, so that paging always advances. */
function countThatFits<Row>(rows: Row[], bulkOf: (row: Row) => object): number {
  let bytes = 0;
  const over = rows.findIndex((row) => {
    bytes += Buffer.byteLength(JSON.stringify(bulkOf(row)));
    return bytes > MAX_BULKY_PAGE_BYTES;
  });
  return over === -1 ? rows.length : Math.max(1, over);
}

function readToken<Key>(token: string, key: z.ZodType<Key>): Key {
  try {
    return key.parse(JSON.parse(Buffer.from(token, "base64url").toString()));
  } catch {
    throw invalidField("page_token", "must be the next_page_token of this list");
  }
}
