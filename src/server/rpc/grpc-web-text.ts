// gRPC-Web in base64, which is the default of the grpc-web JavaScript client and its only way to read a stream.

const TEXT_TYPE = /^application\/grpc-web-text(\+proto)?\s*(;|$)/i;

export function isGrpcWebText(contentType: string): boolean {
  return TEXT_TYPE.test(contentType);
}

/** The most characters that so many bytes take, with room for the padding of a frame sent in pieces. */
export function textLength(bytes: number): number {
  return 4 * Math.ceil(bytes / 3) + 8;
}

/** A sender pads each piece that it flushes, and Node's decoder stops at the first padding. Empty if not base64. */
export function fromText(body: Buffer): Buffer {
  const text = body.toString("latin1").replace(/\r?\n/g, "");
  if (/[^A-Za-z0-9+/=]/.test(text)) return Buffer.alloc(0);
  const bytes = Buffer.alloc(text.length);
  let length = 0;
  for (const [piece] of text.matchAll(/[^=]+/g)) length += bytes.write(piece, length, "base64");
  return bytes.subarray(0, length);
}

export async function* toText(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  for await (const chunk of chunks) yield Buffer.from(Buffer.from(chunk).toString("base64"));
}
