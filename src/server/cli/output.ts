import type { Command } from "commander";

/** Prints a command's result on standard output: `data` under --json, and otherwise `text`. */
export function print(command: Command, data: object, text: string): void {
  const { json } = command.optsWithGlobals<{ json?: boolean }>();
  process.stdout.write(`${json ? JSON.stringify(data) : text}\n`);
}

/** Formats rows as aligned columns. Put free text last, since wide characters would shift the columns after them. */
export function table(rows: string[][]): string {
  const widths = rows[0]?.map((_, index) => Math.max(...rows.map((row) => row[index]?.length ?? 0))) ?? [];
  const lines = rows.map((row) => row.map((cell, index) => cell.padEnd(widths[index] ?? 0)).join("  "));
  return lines.map((line) => line.trimEnd()).join("\n");
}
