// Just enough HTTP/2 for unary gRPC. A full client costs more per call than the servers under test do,
// and would itself be the limit on the one core that it shares with PostgreSQL.
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import type { Sender } from "./driver.js";

// What every HTTP/2 server allows. Further calls wait here, on the clock.
const MAX_STREAMS = 100;
const PREFACE = Buffer.from("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n");
const [DATA, HEADERS, RST_STREAM, SETTINGS, PING, GOAWAY, WINDOW_UPDATE] = [0, 1, 3, 4, 6, 7, 8];
const [END_STREAM, ACK, END_HEADERS] = [1, 1, 4];
const FRAME_HEAD = 9;
const GRPC_HEAD = 5;
const EMPTY = Buffer.alloc(0);
const WINDOW = 2 ** 30;
const FIRST_DYNAMIC_INDEX = 62;
// From HPACK's static table: `:method: POST` and `:scheme: http`, then the names that it has.
const POST_OVER_HTTP = Buffer.of(0x80 | 3, 0x80 | 6);
const STATIC_NAMES: Record<string, number> = { ":authority": 1, ":path": 4, authorization: 23, "content-type": 31 };

type Done = (answer: Buffer | undefined) => void;

/** `room` is for a payload that the caller writes in place. */
function frame(type: number, flags: number, stream: number, payload: Buffer, room = 0): Buffer {
  const bytes = Buffer.allocUnsafe(FRAME_HEAD + room + payload.length);
  bytes.writeUIntBE(room + payload.length, 0, 3);
  bytes[3] = type;
  bytes[4] = flags;
  bytes.writeUInt32BE(stream, 5);
  payload.copy(bytes, FRAME_HEAD);
  return bytes;
}

function windowUpdate(bytes: number): Buffer {
  const payload = Buffer.alloc(4);
  payload.writeUInt32BE(bytes);
  return frame(WINDOW_UPDATE, 0, 0, payload);
}

function hpackString(text: string): Buffer {
  const rest = text.length - 127;
  const length = rest < 0 ? [text.length] : rest < 128 ? [127, rest] : [127, (rest & 127) | 128, rest >> 7];
  return Buffer.concat([Buffer.from(length), Buffer.from(text)]);
}

function newEntry([name, value]: [string, string]): Buffer {
  const index = STATIC_NAMES[name];
  return Buffer.concat([Buffer.of(0x40 | (index ?? 0)), ...(index ? [] : [hpackString(name)]), hpackString(value)]);
}

class Connection {
  private readonly calls = new Map<number, { done: Done; chunks: Buffer[] }>();
  private readonly unsent: Buffer[] = [];
  private readonly requests: [Buffer, Buffer][] = [];
  private unread: Buffer = EMPTY;
  private nextStream = 1;
  private sendWindow = 65_535;
  private received = 0;
  private scheduled = false;
  private headers: Buffer;
  private readonly indexedHeaders: Buffer;

  constructor(
    readonly socket: Socket,
    fields: [string, string][],
  ) {
    // As real clients do, the first request enters the headers into the table, and later ones refer to them.
    this.headers = Buffer.concat([POST_OVER_HTTP, ...fields.map(newEntry)]);
    const entries = fields.map((_, index) => 0x80 | (FIRST_DYNAMIC_INDEX + fields.length - 1 - index));
    this.indexedHeaders = Buffer.concat([POST_OVER_HTTP, Buffer.from(entries)]);
    const initialWindow = Buffer.of(0, 4, 0x40, 0, 0, 0);
    socket.setNoDelay().write(Buffer.concat([PREFACE, frame(SETTINGS, 0, 0, initialWindow), windowUpdate(WINDOW)]));
    socket.on("data", (chunk) => this.read(chunk)).on("error", () => this.failAll());
  }

  send(body: string, done: Done): void {
    const stream = this.nextStream;
    this.nextStream += 2;
    this.calls.set(stream, { done, chunks: [] });
    const data = frame(DATA, END_STREAM, stream, EMPTY, GRPC_HEAD + body.length);
    data.write(body, FRAME_HEAD + GRPC_HEAD, "latin1");
    data[FRAME_HEAD] = 0;
    data.writeUInt32BE(body.length, FRAME_HEAD + 1);
    this.requests.push([frame(HEADERS, END_HEADERS, stream, this.headers), data]);
    this.headers = this.indexedHeaders;
    this.flushSoon();
  }

  private flushSoon(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    process.nextTick(() => {
      this.scheduled = false;
      for (let request = this.requests[0]; request; request = this.requests[0]) {
        if (request[1].length > this.sendWindow || this.calls.size - this.requests.length >= MAX_STREAMS) break;
        this.sendWindow -= request[1].length - FRAME_HEAD;
        this.unsent.push(...request);
        this.requests.shift();
      }
      if (this.unsent.length > 0) this.socket.write(Buffer.concat(this.unsent.splice(0)));
    });
  }

  private read(chunk: Buffer): void {
    const bytes = this.unread.length > 0 ? Buffer.concat([this.unread, chunk]) : chunk;
    let at = 0;
    while (at + FRAME_HEAD <= bytes.length) {
      const end = at + FRAME_HEAD + bytes.readUIntBE(at, 3);
      if (end > bytes.length) break;
      this.onFrame(
        bytes.readUInt8(at + 3),
        bytes.readUInt8(at + 4),
        bytes.readUInt32BE(at + 5),
        bytes.subarray(at + FRAME_HEAD, end),
      );
      at = end;
    }
    this.unread = bytes.subarray(at);
    this.flushSoon();
  }

  private onFrame(type: number, flags: number, stream: number, payload: Buffer): void {
    if (stream === 0) {
      if (type === WINDOW_UPDATE) this.sendWindow += payload.readUInt32BE();
      else if (type === GOAWAY) this.failAll();
      else if (type === SETTINGS && !(flags & ACK)) this.unsent.push(frame(SETTINGS, ACK, 0, EMPTY));
      else if (type === PING && !(flags & ACK)) this.unsent.push(frame(PING, ACK, 0, payload));
      return;
    }
    const call = this.calls.get(stream);
    if (type === DATA) {
      call?.chunks.push(payload);
      this.received += payload.length;
      if (this.received > WINDOW / 2) {
        this.unsent.push(windowUpdate(this.received));
        this.received = 0;
      }
    }
    if (!call || !(type === RST_STREAM || (type === HEADERS && flags & END_STREAM))) return;
    this.calls.delete(stream);
    // A failed unary call has no message.
    const message = call.chunks.length > 1 ? Buffer.concat(call.chunks) : call.chunks[0];
    call.done(message?.subarray(GRPC_HEAD));
  }

  private failAll(): void {
    for (const { done } of this.calls.values()) done(undefined);
  }
}

export async function grpcSender(address: string, path: string, bearer?: string, count = 4): Promise<Sender> {
  const fields: [string, string][] = [
    [":authority", address],
    [":path", path],
    ["content-type", "application/grpc"],
    ["te", "trailers"],
  ];
  if (bearer) fields.push(["authorization", `Bearer ${bearer}`]);
  const connections: Connection[] = [];
  while (connections.length < count) {
    const socket = connect(Number(address.split(":")[1]), "127.0.0.1");
    await once(socket, "connect");
    connections.push(new Connection(socket, fields));
  }
  let turn = 0;
  return {
    send: (body, done) => connections[turn++ % count]?.send(body, done),
    close() {
      for (const { socket } of connections) socket.destroy();
    },
  };
}
