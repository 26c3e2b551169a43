import { type DestinationStream, type Logger, pino } from "pino";
import type { Settings } from "./config/settings.js";

// The ORM and knex put the statement, values included, in front of the server's message.
const STATEMENT = /^(select|insert|update|delete|with)\b.* - /is;

interface ErrorDescription {
  type: string;
  code: unknown;
  message: string;
  stack: string[] | undefined;
}

/** Keeps an error's kind, text and frames. Its other properties can hold row values and are dropped. */
export function describeError(error: unknown): ErrorDescription | undefined {
  if (!(error instanceof Error)) return undefined;
  return {
    type: error.name,
    code: "code" in error ? error.code : undefined,
    message: error.message.replace(STATEMENT, ""),
    stack: error.stack?.split("\n").filter((line) => /^\s+at /.test(line)),
  };
}

export function createLogger(level: Settings["logLevel"], destination: DestinationStream): Logger {
  return pino(
    {
      level,
      serializers: { err: describeError },
      formatters: { level: (label) => ({ level: label }) },
      timestamp: pino.stdTimeFunctions.isoTime,
    },
    destination,
  );
}
