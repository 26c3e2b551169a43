import type { ComponentChildren, VNode } from "preact";
import { text } from "../language.js";

type Column<Row> = [heading: string, cell: (row: Row) => ComponentChildren];

export interface TableProps<Row> {
  label: string;
  empty: string;
  keyOf(row: Row): string | undefined;
  /** A column that is false or undefined is left out. */
  columns: (Column<Row> | false | undefined)[];
}

/** On a narrow screen each row becomes a card, whose cells show their `data-label`. */
export function Table<Row>({ label, empty, keyOf, columns, rows }: TableProps<Row> & { rows: Row[] }): VNode {
  if (rows.length === 0) return <p class="panel placeholder">{empty}</p>;
  const shown = columns.flatMap((column) => (column ? [column] : []));
  return (
    <div class="panel table">
      <table aria-label={label}>
        <thead>
          <tr>
            {shown.map(([heading]) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf(row)}>
              {shown.map(([heading, cell]) => (
                <td key={heading} data-label={heading === text.actions ? undefined : heading}>
                  {cell(row) || <span class="muted nothing">—</span>}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
