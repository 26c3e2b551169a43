import { ConnectError } from "@connectrpc/connect";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { readText } from "../../core/calls/formats.js";
import { hintOf } from "../../platform/secrets/random.js";
import type { SourceRow } from "./source.js";

const MAX_NAME_LENGTH = 255;
const SHORTEST_HINTED_SECRET = 16;

/** What the API would store for this text, or undefined where it would refuse. */
export function accepted(format: Format, text: string, maxLength?: number): string | undefined {
  try {
    return readText(format, "", text, maxLength);
  } catch (error) {
    if (error instanceof ConnectError) return undefined;
    throw error;
  }
}

/** The last characters of a short secret would give too much of it away. */
export function safeHint(secret: string): string {
  return secret.length < SHORTEST_HINTED_SECRET ? "" : hintOf(secret);
}

/** Reads one row's fields, and remembers those that could not be kept as they were. */
export class Fields {
  readonly cleaned: string[] = [];

  constructor(private readonly row: SourceRow) {}

  /** Returns `fallback` if `clean` refuses the text, and also for an empty field, which is not reported as a repair. */
  read(column: string, clean: (text: string) => string | undefined, fallback = ""): string {
    const text = this.row[column];
    if (!text) return fallback;
    const value = clean(text);
    if (value !== text) this.cleaned.push(column);
    return value ?? fallback;
  }

  name(column: string, fallback: string): string {
    const text = this.row[column] ?? "";
    const oneLine = text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ").trim();
    const name = accepted(Format.NAME, [...oneLine].slice(0, MAX_NAME_LENGTH).join("")) ?? fallback;
    if (name !== text) this.cleaned.push(column);
    return name;
  }
}
