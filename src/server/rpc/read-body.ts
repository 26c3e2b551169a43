import type { IncomingMessage, ServerResponse } from "node:http";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { failure, overloaded } from "../../platform/failure.js";
import { whenGone } from "../../platform/http/connections.js";
import type { Capacity } from "./capacity.js";

// Many clients listen only once they have sent everything, so a refused body is read on for a while.
const DROPPED_BYTES = 8 * 1024 * 1024;
const LINGER_MS = 1000;
/** The most bytes that one compressed byte can unpack to. */
export const DEFLATE_RATIO = 1032;

/** Unpacks gzip within the body's limit, or gives the reason to refuse it. */
export type Unpack = (packed: Buffer) => Promise<Buffer | Error>;

export function isGzip(encoding: string | string[] | undefined): boolean {
  return encoding?.toString().toLowerCase() === "gzip";
}

/**
 * Hands `use` the body, unpacked if it came in gzip, or the reason to refuse it as soon as that is known.
 * Its bytes count against the capacity until `use` is done and the caller is gone, since either may still hold them.
 */
export async function withBody<Result>(
  request: IncomingMessage,
  response: ServerResponse,
  capacity: Capacity,
  limit: { bytes: number; refusal: () => Error },
  use: (body: Buffer | Error, unpack: Unpack) => Promise<Result>,
): Promise<Result> {
  const client = capacity.byteShares.clientOf(request.socket);
  let chunks: Buffer[] | undefined = [];
  let held = 0;
  let received = 0;
  function release(): void {
    chunks = undefined;
    capacity.release(client, held);
    held = 0;
  }
  async function unpack(packed: Buffer): Promise<Buffer | Error> {
    const room = Math.min(packed.length * DEFLATE_RATIO, limit.bytes);
    if (room === 0) return packed;
    if (!capacity.reserve(client, held, room)) return overloaded("requests");
    const unpacked = await promisify(gunzip)(packed, { maxOutputLength: room }).catch(({ code }) =>
      code === "ERR_BUFFER_TOO_LARGE"
        ? limit.refusal()
        : failure("MALFORMED_MESSAGE", "The request is not valid gzip."),
    );
    const kept = unpacked instanceof Error ? 0 : unpacked.length;
    capacity.release(client, room - kept);
    held += kept;
    return unpacked;
  }
  const body = new Promise<Buffer | Error>((resolve, reject) => {
    function refuse(error: Error): void {
      release();
      resolve(error);
    }
    const { socket } = request;
    request.on("error", reject).on("end", () => chunks && resolve(Buffer.concat(chunks.splice(0))));
    request.on("data", (chunk: Buffer) => {
      received += chunk.length;
      if (received > limit.bytes + DROPPED_BYTES) {
        request.pause();
        setTimeout(() => socket.destroy(), LINGER_MS).unref();
      }
      if (!chunks) return;
      if (received > limit.bytes) return refuse(limit.refusal());
      if (!capacity.reserve(client, held, chunk.length)) return refuse(overloaded("requests"));
      held += chunk.length;
      chunks.push(chunk);
    });
  });
  try {
    const sent = await body;
    const packed = !(sent instanceof Error) && isGzip(request.headers["content-encoding"]);
    return await use(packed ? await unpack(sent) : sent, unpack);
  } finally {
    whenGone(request, response, release);
  }
}
