import { type DestinationStream, destination } from "pino";

const GATHER_MS = 10;
const MAX_UNWRITTEN_BYTES = 16 * 1024 ** 2;

/** Node makes a pipe non-blocking at the first use of its stream, and pino then sleeps 100 ms each time it is full. */
function keepPipesBlocking(): void {
  // Both streams are set, since they may share one pipe.
  for (const stream of [process.stdout, process.stderr]) Reflect.get(stream, "_handle")?.setBlocking?.(true);
}

/**
 * Returns the log's destination, which is standard output. Lines are written in batches, since one write per line would
 * add an eighth to the cost of a read RPC. If the reader falls behind, lines are dropped so that the server keeps
 * running. `onLoss` is called with their number when writing resumes.
 */
export function logOutput(onLoss: (lines: number) => void): DestinationStream {
  keepPipesBlocking();
  const output = destination(1);
  let lines = "";
  let unwrittenBytes = 0;
  let dropping = false;
  let dropped = 0;
  function flush(): void {
    if (!lines) return;
    unwrittenBytes += Buffer.byteLength(lines);
    dropping ||= unwrittenBytes >= MAX_UNWRITTEN_BYTES;
    output.write(lines);
    lines = "";
  }
  function endGap(): void {
    dropping = false;
    if (dropped > 0) onLoss(dropped);
    dropped = 0;
  }
  output.on("write", (bytes: number) => {
    unwrittenBytes -= bytes;
    if (unwrittenBytes <= MAX_UNWRITTEN_BYTES / 2) endGap();
  });
  // This must run before pino's own exit listener, which writes the remaining output.
  process.prependListener("exit", () => {
    endGap();
    flush();
  });
  return {
    write(line) {
      if (dropping) {
        dropped++;
        return;
      }
      if (!lines) setTimeout(flush, GATHER_MS);
      lines += line;
    },
  };
}
