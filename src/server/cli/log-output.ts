import { type DestinationStream, destination } from "pino";

const GATHER_MS = 10;
const MAX_UNWRITTEN_BYTES = 16 * 1024 ** 2;

/** Node makes a pipe non-blocking at the first use of its stream, and pino then sleeps 100 ms each time it is full. */
function keepPipesBlocking(): void {
  // Both, since they may be one pipe.
  for (const stream of [process.stdout, process.stderr]) Reflect.get(stream, "_handle")?.setBlocking?.(true);
}

/**
 * Standard output, for the log. Lines leave together, since a write for each would cost an eighth of a read.
 * A reader that falls behind loses lines and not the server. `onLoss` logs how many, where the gap ends.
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
  // Ahead of pino's own listener, which writes what is left.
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
