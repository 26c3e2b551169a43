import { ScimError } from "./errors.js";

const MAX_LENGTH = 1000;
const CORE_SCHEMA = /^urn:ietf:params:scim:schemas:core:2\.0:(user|group):/;
const TOKEN = /"(?:[^"\\]|\\.)*"|[^\s"[\]]+|\S/gs;
const NAME = /^[a-z$][\w$:.-]*$/;

/** What an attribute must equal, by sub-attribute. The key of the attribute's own value is `value`. */
export type Equalities = Map<string, string>;

export interface Condition {
  attribute: string;
  equals: Equalities;
}

/** An attribute path, such as `name.givenName` or `emails[type eq "work"].value`, with its names in lower case. */
export interface Path {
  attribute: string;
  where?: Equalities | undefined;
  sub?: string | undefined;
}

/** Reads the part of SCIM's filter language that directories send: `eq`, joined by `and`. */
class Reader {
  private readonly tokens: string[];

  constructor(
    text: string,
    private readonly refusal: () => ScimError,
  ) {
    if (text.length > MAX_LENGTH || text.includes("\0")) throw refusal();
    this.tokens = text.match(TOKEN) ?? [];
  }

  path(): Path {
    const name = this.name().replace(CORE_SCHEMA, "");
    // An extension's URN has a dot in its version.
    const [attribute = "", sub] = name.startsWith("urn:") ? [name] : name.split(".");
    if (!this.skip("[")) return { attribute, sub };
    const where = new Map(this.joined((): [string, string] => [this.name(), this.value()]));
    if (!this.skip("]")) throw this.refusal();
    return {
      attribute,
      where,
      sub: this.tokens[0]?.startsWith(".") ? this.tokens.shift()?.slice(1).toLowerCase() : undefined,
    };
  }

  condition(): Condition {
    const { attribute, where, sub } = this.path();
    if (where && !sub) return { attribute, equals: where };
    return { attribute, equals: new Map(where).set(sub ?? "value", this.value()) };
  }

  joined<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.skip("and")) items.push(read());
    return items;
  }

  end<Result>(result: Result): Result {
    if (this.tokens.length > 0) throw this.refusal();
    return result;
  }

  private skip(word: string): boolean {
    return this.tokens[0]?.toLowerCase() === word && Boolean(this.tokens.shift());
  }

  private name(): string {
    const name = this.tokens.shift()?.toLowerCase() ?? "";
    if (!NAME.test(name)) throw this.refusal();
    return name;
  }

  /** Reads `eq` and the value after it, and returns the value as text. */
  private value(): string {
    const token = (this.skip("eq") && this.tokens.shift()) || "";
    if (/^(true|false)$/i.test(token)) return token.toLowerCase();
    try {
      const value: unknown = JSON.parse(token);
      if (typeof value === "string" && value.isWellFormed() && !value.includes("\0")) return value;
    } catch {}
    throw this.refusal();
  }
}

export function parseFilter(text: string): Condition[] {
  const detail = `A filter has at most ${MAX_LENGTH} characters, and compares with eq, joined by and: userName eq "ann".`;
  const reader = new Reader(text, () => new ScimError(400, detail, "invalidFilter"));
  return reader.end(reader.joined(() => reader.condition()));
}

export function parsePath(text: string): Path {
  const detail = 'A path names an attribute, such as name.givenName or emails[type eq "work"].value.';
  const reader = new Reader(text, () => new ScimError(400, detail, "invalidPath"));
  return reader.end(reader.path());
}

/** The value of a condition on an attribute's own value. */
export function valueIn({ equals }: Pick<Condition, "equals">): string {
  const value = equals.get("value");
  if (value === undefined || equals.size > 1)
    throw new ScimError(400, "Only its value can be compared.", "invalidFilter");
  return value;
}

export function cannotFilter(attributes: string): ScimError {
  return new ScimError(400, `A filter here can compare ${attributes}.`, "invalidFilter");
}
