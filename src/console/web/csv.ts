// A spreadsheet runs a cell that starts with one of these, also after blanks and in their full-width forms.
// Where it splits lines at `;` or a tab, our quotes do not hold, and a cell also starts after those or a line break.
const FORMULA = /^(?=[\t\r\n])|(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

/** Writes CSV as in RFC 4180, with a byte order mark so that Excel reads it as UTF-8. */
export function csvOf(rows: string[][]): string {
  const cell = (value: string): string => `"${value.replace(FORMULA, "'").replaceAll('"', '""')}"`;
  return `\ufeff${rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
}
