import { closest } from "fastest-levenshtein";
import { type Alias, isAlias, isMap, isNode, isScalar, isSeq, type Node, type YAMLMap } from "yaml";

const MAX_SHOWN_LENGTH = 80;
const MAX_MERGED_KEYS = 20_000;
const MAX_MERGE_DEPTH = 100;

export interface YamlEntry {
  name: string;
  key: YamlValue;
  value: YamlValue;
}

/** The parsing state that all values of one file share. */
export interface YamlSource {
  aliases: Map<Alias, Node>;
  /** Each mapping is read once, however often aliases repeat it. */
  pairs: Map<YAMLMap, YamlEntry[]>;
  lineOf(offset: number): number;
  report(offset: number, describe: () => string): void;
}

/**
 * One value of a YAML file. A method that expects another type of value reports a mistake and returns an empty result.
 */
export class YamlValue {
  private readonly node: unknown;
  private readonly offset: number;

  constructor(
    private readonly source: YamlSource,
    node: unknown,
    fallbackOffset: number,
  ) {
    this.offset = (isNode(node) ? node.range?.[0] : undefined) ?? fallbackOffset;
    this.node = isAlias(node) ? source.aliases.get(node) : node;
  }

  /** False for a key that is left out or has no value. */
  get present(): boolean {
    const { node } = this;
    return isScalar(node) ? !(node.type === "PLAIN" && /^(|~|null)$/.test(String(node.value))) : Boolean(node);
  }

  get line(): number {
    return this.source.lineOf(this.offset);
  }

  /**
   * Reports a key that is written without a value, as happens when a template's variable is unset. Use this wherever
   * omitting the key is more permissive than setting it.
   */
  notBlank(): this {
    if (this.node !== undefined && !this.present) this.report("This is blank. Give it a value, or remove the key.");
    return this;
  }

  report(message: string): undefined {
    this.source.report(this.offset, () => message);
  }

  /** Reports that this text is not `what`, and suggests the most similar name in `known`. */
  reportUnknown(what: string, known: Iterable<string>): undefined {
    const text = this.text()?.slice(0, MAX_SHOWN_LENGTH) ?? "";
    this.source.report(this.offset, () => {
      const nearest: string | undefined = closest(text, [...known]);
      return `${JSON.stringify(text)} is not ${what}.${nearest ? ` Did you mean "${nearest}"?` : ""}`;
    });
  }

  text(): string | undefined {
    if (!this.present) return undefined;
    return isScalar(this.node) ? String(this.node.value) : this.report("Expected text here, not a list or a mapping.");
  }

  oneOf<Name extends string>(what: string, known: readonly Name[]): Name | undefined {
    const text = this.text();
    if (text === undefined) return undefined;
    return known.find((name) => name === text) ?? this.reportUnknown(what, known);
  }

  flag(): boolean | undefined {
    const text = this.text()?.toLowerCase();
    if (text === undefined) return undefined;
    return text === "true" || text === "false" ? text === "true" : this.report("Expected true or false here.");
  }

  /** Reads a list. `what` names its items in messages, and is a plural such as "actions". */
  items(most: number, what: string): YamlValue[] {
    if (!this.present) return [];
    if (!isSeq(this.node)) return this.report(`Expected a list of ${what} here, such as [a, b].`) ?? [];
    const items = this.node.items.slice(0, most + 1).map((item) => new YamlValue(this.source, item, this.offset));
    items[most]?.report(`This is past the limit of ${most} ${what}.`);
    return items.slice(0, most).filter((item) => item.present || item.report("This item of the list is empty."));
  }

  /** Reads a list, or a single item that is written without brackets. */
  oneOrMore(most: number, what: string): YamlValue[] {
    return this.present && !isSeq(this.node) ? [this] : this.items(most, what);
  }

  /** Reads a mapping whose keys the file's author chooses. */
  entries(most: number, what: string): YamlEntry[] {
    const entries = this.pairs(what);
    entries[most]?.key.report(`This is past the limit of ${most} ${what}.`);
    return entries.slice(0, most);
  }

  /** Reads a mapping with fixed keys. An omitted key gets a value whose `present` is false. */
  fields<Name extends string>(names: readonly Name[]): Record<Name, YamlValue> {
    const fields = new Map<string, YamlValue>(
      names.map((name) => [name, new YamlValue(this.source, undefined, this.offset)]),
    );
    for (const { name, key, value } of this.pairs(names.join(", "))) {
      if (fields.has(name)) fields.set(name, value);
      else key.reportUnknown("a key that belongs here", names);
    }
    return Object.fromEntries(fields) as Record<Name, YamlValue>;
  }

  private pairs(what: string, depth = 0): YamlEntry[] {
    const { node, source } = this;
    if (!this.present) return [];
    if (!isMap(node)) return this.report(`Expected a mapping of ${what} here, as lines of "name: value".`) ?? [];
    const known = source.pairs.get(node);
    if (known) return known;
    if (depth > MAX_MERGE_DEPTH)
      return this.report(`This is past the limit of ${MAX_MERGE_DEPTH} merges in a row.`) ?? [];
    // This placeholder stops the recursion when a mapping merges itself.
    source.pairs.set(node, []);

    const own = new Map<string, YamlEntry>();
    const merged: YamlEntry[] = [];
    for (const pair of node.items) {
      const key = new YamlValue(source, pair.key, this.offset);
      const value = new YamlValue(source, pair.value, key.offset);
      const name = key.text() ?? "";
      if (name === "<<") value.mergeInto(merged, what, depth + 1);
      else if (own.has(name)) key.report(`The key ${JSON.stringify(name.slice(0, MAX_SHOWN_LENGTH))} is repeated.`);
      else own.set(name, { name, key, value });
    }
    for (const entry of merged) if (!own.has(entry.name)) own.set(entry.name, entry);
    const entries = [...own.values()];
    source.pairs.set(node, entries);
    return entries;
  }

  private mergeInto(merged: YamlEntry[], what: string, depth: number): void {
    for (const mapping of isSeq(this.node) ? this.items(100, "merged mappings") : [this]) {
      const entries = mapping.pairs(what, depth);
      if (merged.length + entries.length > MAX_MERGED_KEYS) mapping.report("This merges too many keys.");
      else merged.push(...entries);
    }
  }
}
