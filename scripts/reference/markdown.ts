export function code(text: string): string {
  return `\`${text}\``;
}

export function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(head), line(head.map(() => "---")), ...rows.map(line)].join("\n");
}

export function page(source: string, ...blocks: string[]): string {
  return `<!-- Generated from ${source} by \`npm run generate\`. -->\n\n${blocks.filter(Boolean).join("\n\n")}\n`;
}
