import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { text } from "../language.js";
import { useLoad } from "../use-load.js";
import { Loaded } from "./loaded.js";

const PAGE_SIZE = 25;

interface PagedTableProps<Reply, Row> {
  label: string;
  empty: string;
  /** A change loads the present page again. To start over, change the table's `key`. */
  version?: unknown;
  fetchPage(page: { pageSize: number; pageToken: string }): Promise<Reply>;
  rowsOf(reply: Reply): Row[];
  keyOf(row: Row): string | undefined;
  columns: [heading: string, cell: (row: Row) => ComponentChildren][];
}

export function PagedTable<Reply extends { nextPageToken: string }, Row>(props: PagedTableProps<Reply, Row>): VNode {
  const { label, empty, version, fetchPage, rowsOf, keyOf, columns } = props;
  // The API only pages forward, so the way back is remembered.
  const [trail, setTrail] = useState<string[]>([]);
  const pageToken = trail.at(-1) ?? "";
  const load = useLoad(() => fetchPage({ pageSize: PAGE_SIZE, pageToken }), [pageToken, version]);
  const next = load.value?.nextPageToken;
  const canGoBack = trail.length > 0 && !load.busy;
  const canGoOn = next && next !== pageToken && !load.busy;

  function table(rows: Row[]): VNode {
    if (rows.length === 0) return <p class="placeholder">{empty}</p>;
    return (
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map(([heading]) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf(row)}>
              {columns.map(([heading, cell]) => (
                <td key={heading}>{cell(row) || <span class="muted">—</span>}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    );
  }

  return (
    <>
      <div class="panel table" aria-busy={load.busy}>
        <Loaded load={load}>{(reply) => table(rowsOf(reply))}</Loaded>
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
