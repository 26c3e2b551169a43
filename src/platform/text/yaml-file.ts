import { readFileSync, statSync } from "node:fs";
import { isAlias, isCollection, isScalar, LineCounter, type Node, parseDocument, visit, type YAMLError } from "yaml";
import { StartupError } from "../config/startup-error.js";
import { type YamlSource, YamlValue } from "./yaml-value.js";

/** The most that a YAML file may hold. It fits in one request of the default size. */
const MAX_YAML_BYTES = 1_000_000;
const MAX_MISTAKES = 100;
const NO_TABS = "Indent with spaces: YAML does not allow tabs here.";

export interface Mistake {
  line: number;
  column: number;
  message: string;
}

/** Every mistake in a file, in the order of its lines. */
export class YamlMistakes extends Error {
  constructor(readonly mistakes: Mistake[]) {
    super(mistakes.map(({ line, column, message }) => `line ${line}, column ${column}: ${message}`).join("\n"));
  }
}

/** Parses `text` and lets `read` walk it. Throws `YamlMistakes` with all that the parser or `read` reported. */
export function readYaml<Result>(text: string, read: (root: YamlValue) => Result): Result {
  if (Buffer.byteLength(text) > MAX_YAML_BYTES) throw tooLarge(Buffer.from(text));
  // Invisible characters are normalised, so that two files that look the same mean the same.
  const visible = text
    .replace(/[\u200B\u2060\uFEFF]/g, "")
    .replaceAll("\u00A0", " ")
    .replace(/\r(?!\n)/g, "\n");
  const lineCounter = new LineCounter();
  // With this schema every scalar is text, so a name such as `no` or `1.0` stays as it was written.
  const document = parseDocument(visible, { lineCounter, schema: "failsafe", uniqueKeys: false, prettyErrors: false });
  const mistakes = new Map<string, Mistake>();
  const source: YamlSource = {
    aliases: new Map(),
    pairs: new Map(),
    lineOf: (offset) => lineCounter.linePos(offset).line,
    report(offset, describe) {
      if (mistakes.size >= MAX_MISTAKES) return;
      const { line, col: column } = lineCounter.linePos(offset);
      const message = describe();
      mistakes.set(`${offset} ${message}`, { line, column, message });
    },
  };
  function throwAny(): void {
    if (mistakes.size === 0) return;
    throw new YamlMistakes([...mistakes.values()].sort((a, b) => a.line - b.line || a.column - b.column));
  }

  const control = visible.search(/[^\P{Cc}\t\r\n]|\uFFFD/u);
  if (control >= 0) source.report(control, () => "This is not text in UTF-8, or is a control character.");
  // A Markdown fence or a tab makes the parser report errors far from the cause, so these two are reported directly.
  const slip = document.errors.length > 0 ? /^```|^ *\t/m.exec(visible) : null;
  if (slip) source.report(slip.index, () => (slip[0] === "```" ? "Remove this fence of Markdown." : NO_TABS));
  else for (const error of document.errors) source.report(error.pos[0], () => syntaxMessage(error));
  throwAny();

  const anchors = new Map<string, Node>();
  visit(document, (_, node) => {
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (target) source.aliases.set(node, target);
      else source.report(node.range?.[0] ?? 0, () => `No anchor &${node.source} comes before this. Quote a pattern.`);
    } else if ((isScalar(node) || isCollection(node)) && node.anchor) anchors.set(node.anchor, node);
  });
  const result = read(new YamlValue(source, document.contents, 0));
  throwAny();
  return result;
}

function syntaxMessage({ code, message }: YAMLError): string {
  if (code === "TAB_AS_INDENT") return NO_TABS;
  if (code === "RESOURCE_EXHAUSTION") return "This is nested too deeply.";
  if (code === "MULTIPLE_DOCS") return "A second document starts here, and the file holds only one.";
  if (code === "BAD_ALIAS") return 'Put a * in quotes, as "*": without them it refers to an anchor.';
  return `${message}.`;
}

function tooLarge(bytes: Buffer): YamlMistakes {
  const line = bytes.subarray(0, MAX_YAML_BYTES).toString().split("\n").length;
  return new YamlMistakes([{ line, column: 1, message: "The file passes its limit of 1 MB here." }]);
}

/** Hands the text of an operator's file to `use`, and names the file in whatever goes wrong with it. */
export function withYamlFile<Result>(path: string, use: (text: string) => Result): Result {
  try {
    return use(readText(path));
  } catch (error) {
    if (!(error instanceof YamlMistakes)) throw error;
    const lines = error.mistakes.map(({ line, column, message }) => `${path}:${line}:${column}: ${message}`);
    throw new StartupError(lines.join("\n"));
  }
}

function readText(path: string): string {
  let bytes: Buffer;
  try {
    if (statSync(path).size > 64 * MAX_YAML_BYTES) throw new Error("it is far past the limit of 1 MB");
    bytes = readFileSync(path);
  } catch (error) {
    throw new StartupError(`Cannot read ${path}: ${(error as Error).message}.`);
  }
  // Windows PowerShell saves redirected output as UTF-16.
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.subarray(0, 2).toString("hex")];
  return new TextDecoder(encoding).decode(bytes);
}
