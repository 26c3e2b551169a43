import { BinaryWriter } from "@bufbuild/protobuf/wire";

const KEPT_BYTES = 64 * 1024;
const LONGEST_VARINT = 10;
/** Up to here a loop is faster than a native call, and the length takes one byte. */
const SHORT_TEXT = 64;

/** Protobuf's wire values, written into one buffer that is used again for every message. */
export class ByteWriter {
  private readonly kept = Buffer.alloc(KEPT_BYTES);
  private bytes = this.kept;
  private at = 0;

  restart(room: number): void {
    this.at = room;
  }

  /** A copy of what was written since `restart`. */
  finish(): Buffer {
    const copy = Buffer.allocUnsafe(this.at);
    this.bytes.copy(copy, 0, 0, this.at);
    this.bytes = this.kept;
    return copy;
  }

  /** For 0 to 2^32 - 1. */
  varint(value: number): this {
    this.makeRoom(LONGEST_VARINT);
    let rest = value;
    for (; rest > 127; rest >>>= 7) this.bytes[this.at++] = rest | 128;
    this.bytes[this.at++] = rest;
    return this;
  }

  integer(value: number | bigint | boolean): void {
    const number = Number(value);
    if (number >>> 0 === number) this.varint(number);
    else this.raw(new BinaryWriter().int64(BigInt(value)).finish());
  }

  text(value: string): void {
    if (value.length <= SHORT_TEXT && this.tryAscii(value)) return;
    const length = Buffer.byteLength(value);
    this.varint(length).makeRoom(length);
    this.at += this.bytes.write(value, this.at, length);
  }

  raw(bytes: Uint8Array): void {
    this.makeRoom(bytes.length);
    this.bytes.set(bytes, this.at);
    this.at += bytes.length;
  }

  /** Begins a part whose length is not yet known. Hand the result to `close`. */
  open(): number {
    return this.varint(0).at;
  }

  close(start: number): void {
    const length = this.at - start;
    const extra = length < 128 ? 0 : Math.ceil((32 - Math.clz32(length)) / 7) - 1;
    this.makeRoom(extra);
    if (extra > 0) this.bytes.copyWithin(start + extra, start, this.at);
    const end = this.at + extra;
    this.at = start - 1;
    this.varint(length).at = end;
  }

  private tryAscii(value: string): boolean {
    this.makeRoom(1 + value.length);
    const { bytes } = this;
    let { at } = this;
    bytes[at++] = value.length;
    for (let place = 0; place < value.length; place++) {
      const code = value.charCodeAt(place);
      if (code > 127) return false;
      bytes[at++] = code;
    }
    this.at = at;
    return true;
  }

  private makeRoom(more: number): void {
    if (this.at + more <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], 2 * (this.at + more));
  }
}
