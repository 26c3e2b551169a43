import type { IncomingMessage, ServerResponse } from "node:http";
import type { Capacity } from "./capacity.js";
import { overloaded } from "./failure.js";

// Many clients listen only once they have sent everything, so a refused body is read on for a while.
const DROPPED_BYTES = 8 * 1024 * 1024;
const LINGER_MS = 1000;

/** The body, or as soon as it is known, the reason to refuse it. Its bytes count until the response closes. */
export function readBody(
  request: IncomingMessage,
  response: ServerResponse,
  capacity: Capacity,
  limit: { bytes: number; refusal: () => Error },
): Promise<Buffer | Error> {
  return new Promise((resolve, reject) => {
    let chunks: Buffer[] | undefined = [];
    let held = 0;
    let received = 0;
    function release(): void {
      chunks = undefined;
      capacity.release(held);
      held = 0;
    }
    function refuse(error: Error): void {
      release();
      resolve(error);
    }
    // A pipelined request's response never closes if the connection does first.
    const { socket } = request;
    socket.setMaxListeners(0).once("close", release);
    response.once("close", () => {
      socket.off("close", release);
      release();
    });
    request.on("error", reject).on("end", () => chunks && resolve(Buffer.concat(chunks.splice(0))));
    request.on("data", (chunk: Buffer) => {
      received += chunk.length;
      if (received > limit.bytes + DROPPED_BYTES) {
        request.pause();
        setTimeout(() => socket.destroy(), LINGER_MS).unref();
      }
      if (!chunks) return;
      if (received > limit.bytes) return refuse(limit.refusal());
      if (!capacity.reserve(held, chunk.length)) return refuse(overloaded("requests"));
      held += chunk.length;
      chunks.push(chunk);
    });
  });
}
