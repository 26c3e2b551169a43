import { type DestinationStream, destination } from "pino";

const GATHER_MS = 10;

/** Standard output, for the log. Lines leave together, since a write for each would cost an eighth of a read. */
export function logOutput(): DestinationStream {
  const output = destination(1);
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
