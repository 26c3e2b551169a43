import type { Http2Session } from "node:http2";
import { isMap, isSet } from "node:util/types";

const CALLS_PER_TABLE = 128;

/** Private to node:http2. Both are of Node's own hardened subclasses. */
interface StreamTables {
  streams: Map<number, unknown>;
  pendingStreams: Set<unknown>;
}

export function streamTablesOf(session: Http2Session): StreamTables | undefined {
  const key = Object.getOwnPropertySymbols(session).find(({ description }) => description === "state");
  const state: Partial<StreamTables> | undefined = key && Reflect.get(session, key);
  return isMap(state?.streams) && isSet(state.pendingStreams) ? (state as StreamTables) : undefined;
}

function copyOf<Table extends object>(table: Table): Table {
  return Reflect.construct(table.constructor, [table]);
}

/**
 * Node keeps a connection's streams in a Map. Once that is in V8's old generation, so is every table that it outgrows,
 * and each drags the calls that it held along: ten times the full collections, until the client reconnects. A copy
 * starts young again. A Node that keeps its streams elsewhere is left as it is.
 */
export function renewStreamTables(session: Http2Session): void {
  const tables = streamTablesOf(session);
  if (!tables) return;
  let calls = 0;
  session.on("stream", () => {
    if (++calls % CALLS_PER_TABLE !== 0) return;
    tables.streams = copyOf(tables.streams);
    tables.pendingStreams = copyOf(tables.pendingStreams);
  });
}
