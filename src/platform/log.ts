import type { DatabaseError } from "pg";
import { type DestinationStream, type Logger, pino } from "pino";
import type { Settings } from "./config/settings.js";

const SQLSTATE = /^[0-9A-Z]{5}$/;
// The messages of these SQLSTATE classes name only roles, objects and conditions. Others, such as data errors, quote
// the value.
const VALUE_FREE_STATE = /^(08|23|25|28|3D|40|42(?!601)|53|55|57|58)/;
// Only these error classes have their messages logged. Others come from parsers, the ORM or remote servers, which
// repeat their input.
const PLAIN_CLASSES: unknown[] = [Error, TypeError, RangeError];
const QUOTED = /["'`].*["'`]|(?<=Received ).*/gs;
const FRAME = /^ {4}at .*(:\d+:\d+|<anonymous>|index \d+)\)?$/;

interface ErrorDescription {
  type: string;
  code: unknown;
  message: string | undefined;
  stack: string[] | undefined;
}

function safeMessage(error: Error, code: unknown): string | undefined {
  const { message } = error;
  if (typeof code === "string" && SQLSTATE.test(code) && !("syscall" in error)) {
    // The ORM and knex add the statement and the failing row to the server's message, after " - ". Such a message
    // cannot be split safely, since a value can contain the separator too.
    if (VALUE_FREE_STATE.test(code) && !message.includes(" - ")) return message;
    const { table, column, constraint, routine } = error as Partial<DatabaseError>;
    return `PostgreSQL error ${[code, routine, table, column, constraint].filter(Boolean).join(" ")}`;
  }
  return PLAIN_CLASSES.includes(error.constructor) ? message.replace(QUOTED, "…") : undefined;
}

/** Describes an error for the log: its type and stack frames, and its message if that cannot contain a row's values. */
export function describeError(error: unknown): ErrorDescription | undefined {
  if (!(error instanceof Error)) return undefined;
  const code = "code" in error ? error.code : undefined;
  return {
    type: error.name,
    code,
    message: safeMessage(error, code),
    stack: error.stack
      ?.replaceAll(error.message, "")
      .split("\n")
      .filter((line) => FRAME.test(line)),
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
