// The wire format by hand, for the same reason as the HTTP/2 client: the load must cost next to nothing.

/** A length-delimited field whose number is below 16 and whose content is under 16 KiB. */
export function field(number: number, ...parts: (Buffer | string)[]): Buffer {
  let size = 0;
  for (const part of parts) size += part.length;
  const head = size < 128 ? 2 : 3;
  const bytes = Buffer.allocUnsafe(head + size);
  bytes[0] = (number << 3) | 2;
  bytes[1] = size < 128 ? size : (size & 127) | 128;
  if (head === 3) bytes[2] = size >> 7;
  let at = head;
  for (const part of parts) at += typeof part === "string" ? bytes.write(part, at, "latin1") : part.copy(bytes, at);
  return bytes;
}

/** The contents of a message's length-delimited fields with this number. */
export function fieldsOf(message: Buffer, number: number): Buffer[] {
  const found: Buffer[] = [];
  let at = 0;
  function varint(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = message.readUInt8(at++);
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }
  while (at < message.length) {
    const tag = varint();
    const size = varint();
    if ((tag & 7) !== 2) continue;
    if (tag >> 3 === number) found.push(message.subarray(at, at + size));
    at += size;
  }
  return found;
}
