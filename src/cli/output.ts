import type { Command } from "commander";

/** Prints a command's result on standard output: `data` under --json, and otherwise `text`. */
export function print(command: Command, data: object, text: string): void {
  const { json } = command.optsWithGlobals<{ json?: boolean }>();
  process.stdout.write(`${json ? JSON.stringify(data) : text}\n`);
}
