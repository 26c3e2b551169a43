import { type DestinationStream, destination } from "pino";

const GATHER_MS = 10;
const MAX_UNWRITTEN = 16 * 1024 ** 2;

/**
 * Standard output, for the log. Lines leave together, since a write for each would cost an eighth of a read.
 * A reader that stalls loses lines and not the server: `onLoss` is told how many once it has caught up.
 */
export function logOutput(onLoss: (lines: number) => void): DestinationStream {
  const output = destination({ dest: 1, maxLength: MAX_UNWRITTEN });
  let lost = 0;
  output.on("drop", (text: string) => {
    lost += text.split("\n").length - 1;
  });
  output.on("drain", () => {
    if (lost > 0) onLoss(lost);
    lost = 0;
  });
  let lines = "";
  function flush(): void {
    if (lines) output.write(lines);
    lines = "";
  }
  // Ahead of pino's own listener, which writes what is left.
  process.prependListener("exit", flush);
  return {
    write(line) {
      if (!lines) setTimeout(flush, GATHER_MS);
      lines += line;
    },
  };
}
