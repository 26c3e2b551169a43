import type { VNode } from "preact";
import { useReducer, useState } from "preact/hooks";
import { text } from "../language.js";
import { useLoad } from "../use-load.js";
import { Loaded } from "./loaded.js";
import { Table, type TableProps } from "./table.js";

const PAGE_SIZE = 25;

/** Returns a value for a table's `version`, and a function that changes it and so reloads the table. */
export function useVersion(): [number, () => void] {
  return useReducer<number, void>((seen) => seen + 1, 0);
}

interface PagedTableProps<Reply, Row> extends TableProps<Row> {
  /** When this value changes, the table loads its current page again. To start over, change the table's `key`. */
  version?: unknown;
  fetchPage(page: { pageSize: number; pageToken: string }): Promise<Reply>;
  rowsOf(reply: Reply): Row[];
}

export function PagedTable<Reply extends { nextPageToken: string }, Row>(props: PagedTableProps<Reply, Row>): VNode {
  const { version, fetchPage, rowsOf, ...table } = props;
  // The API only pages forward, so the way back is remembered.
  const [trail, setTrail] = useState<string[]>([]);
  const pageToken = trail.at(-1) ?? "";
  const load = useLoad(() => fetchPage({ pageSize: PAGE_SIZE, pageToken }), [pageToken, version]);
  const next = load.value?.nextPageToken;
  const canGoBack = trail.length > 0 && !load.busy;
  const canGoOn = next && next !== pageToken && !load.busy;

  return (
    <>
      <div aria-busy={load.busy}>
        <Loaded load={load}>{(reply) => <Table {...table} rows={rowsOf(reply)} />}</Loaded>
      </div>
      {(trail.length > 0 || next) && (
        <nav class="row buttons" aria-label={text.pages}>
          <span class="muted">{text.page(trail.length + 1)}</span>
          <button type="button" aria-disabled={!canGoBack} onClick={() => canGoBack && setTrail(trail.slice(0, -1))}>
            {text.previous}
          </button>
          <button type="button" aria-disabled={!canGoOn} onClick={() => canGoOn && setTrail([...trail, next])}>
            {text.next}
          </button>
        </nav>
      )}
    </>
  );
}
