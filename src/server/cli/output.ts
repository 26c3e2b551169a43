import { type Command, CommanderError } from "commander";
import { StartupError } from "../../platform/config/startup-error.js";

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

const FAILED = 1;
const MISUSED = 2;

interface Report {
  reason: string;
  message: string;
  exitCode: number;
}

/** Prints why a command failed, and returns its exit code. */
export async function reportError(error: unknown, json: boolean): Promise<number> {
  // Commander ends --help and --version by throwing an error with the exit code 0.
  if (error instanceof CommanderError && error.exitCode === 0) return 0;
  const { reason, message, exitCode } = await describe(error);
  if (json) process.stdout.write(`${JSON.stringify({ error: { reason, message } })}\n`);
  else process.stderr.write(`${message}\n`);
  return exitCode;
}

async function describe(error: unknown): Promise<Report> {
  if (error instanceof CommanderError) return { reason: "USAGE", message: usageMessage(error), exitCode: MISUSED };
  if (error instanceof StartupError) return { reason: "CANNOT_RUN", message: error.message, exitCode: FAILED };
  const [{ ConnectError }, { reasonOf }, { describeError }] = await Promise.all([
    import("@connectrpc/connect"),
    import("../../platform/failure.js"),
    import("../../platform/log.js"),
  ]);
  const reason = reasonOf(error);
  if (reason && error instanceof ConnectError) {
    return { reason, message: error.rawMessage, exitCode: reason === "INVALID_FIELD" ? MISUSED : FAILED };
  }
  // Node's own report would show the error's properties, and with them a statement's values.
  const { type, code, message, stack = [] } = describeError(error) ?? {};
  const cause = [type, code, message].filter(Boolean).join(" ");
  return { reason: "INTERNAL", message: [`Tenantry failed: ${cause}`, ...stack].join("\n"), exitCode: FAILED };
}

function usageMessage({ code, message }: CommanderError): string {
  if (code === "commander.help") return "Name one of the commands.";
  // An unknown option's value is removed, so that --password=… does not end up in a log.
  return `${message.replace(/^(error: unknown option '--[^=']*)=.*'/s, "$1'")}\nAdd --help to see the usage.`;
}
