import { ConnectError } from "@connectrpc/connect";
import { failure } from "../failure.js";

// These SQLSTATEs mean that the database is unavailable. The classes are connection errors, a refused login, a lack of
// resources, operator intervention (timeouts included) and system errors. The single codes are a standby that is still
// read-only, a transaction that was idle too long, a missing database and a lock timeout.
const UNAVAILABLE_STATE = /^(08|28|53|57|58|25006|25P03|3D000|55P03)/;
const NETWORK_CODE = /^E(CONN|PIPE|TIMEDOUT|HOST|NET|NOTFOUND|AI_AGAIN|ADDRNOTAVAIL)/;
// pg and knex report these without a code.
const UNAVAILABLE_TEXT =
  /Connection terminated|Query read timeout|timeout exceeded when trying|timeout expired|not queryable|Timeout acquiring a connection|Unable to acquire a connection|after calling end|Connection ended|^aborted$/;

function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : "";
}

/** A deadlock or serialization failure: the transaction rolled back and may simply run again. */
export function isConflict(error: unknown): boolean {
  return ["40P01", "40001"].includes(codeOf(error));
}

export function violatesUnique(error: unknown, constraint: string): boolean {
  return (
    codeOf(error) === "23505" && error instanceof Error && "constraint" in error && error.constraint === constraint
  );
}

export function databaseUnavailable(cause?: unknown): ConnectError {
  return failure("DATABASE_UNAVAILABLE", "The database is out of reach or too slow. Retry shortly.", { cause });
}

/** Turns the loss of the database into its public failure, and leaves any other error as it is. */
export function translateDatabaseError(error: unknown): unknown {
  if (error instanceof ConnectError || !(error instanceof Error)) return error;
  const code = codeOf(error);
  const lost = code ? UNAVAILABLE_STATE.test(code) || NETWORK_CODE.test(code) : UNAVAILABLE_TEXT.test(error.message);
  // A server that has stopped takes its Unix socket away.
  const noSocket = "syscall" in error && error.syscall === "connect";
  return lost || noSocket || isConflict(error) ? databaseUnavailable(error) : error;
}

/** Rethrows an error after `translateDatabaseError`. Pass this to `.catch` on a query outside a transaction. */
export function rethrowDatabaseError(error: unknown): never {
  throw translateDatabaseError(error);
}
