// The wire format by hand, for the same reason as the HTTP/2 client: the load must cost next to nothing.

/** A length-delimited field whose number is below 16 and whose content is under 16 KiB, one character a byte. */
export function field(number: number, content: string): string {
  const { length } = content;
  const tag = (number << 3) | 2;
  const head =
    length < 128 ? String.fromCharCode(tag, length) : String.fromCharCode(tag, (length & 127) | 128, length >> 7);
  return head + content;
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
