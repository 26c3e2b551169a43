import { failure } from "../../platform/failure.js";

// This matches visible ASCII characters except # and \.
const PLAIN = /^[!"$-[\]-~]*$/;
// Some servers end or split a segment at each of these, either directly or after decoding it a second time.
const SEPARATOR = /[/\\;?#\p{Cc}]|%[\da-f]{2}|^\s|\s$/iu;
const DOTS = /^[.\s]+$/;

/** One part of a path, between two slashes. */
export interface Segment {
  /** The segment as it was sent, with its percent escapes in upper case. */
  raw: string;
  decoded: string;
  /** The segment with case and Unicode forms folded, so that it is equal for spellings that a service may treat alike. */
  folded: string;
}

export interface Path {
  segments: Segment[];
  endsInSlash: boolean;
}

export function unclear(problem: string): Error {
  return failure("GATEWAY_REQUEST_UNCLEAR", `${problem}, so the service might read the request differently.`);
}

/** Parses a segment. Returns undefined if a service might read it as something other than one segment of this name. */
export function toSegment(raw: string): Segment | undefined {
  if (!raw.includes("%")) {
    return raw === "" || raw.includes(";") || DOTS.test(raw)
      ? undefined
      : { raw, decoded: raw, folded: raw.toLowerCase() };
  }
  let decoded: string;
  try {
    decoded = decodeURIComponent(raw);
  } catch {
    return undefined;
  }
  const folded = decoded.normalize("NFKC").toUpperCase().toLowerCase();
  if (SEPARATOR.test(decoded) || DOTS.test(folded) || /[/\\]/.test(folded)) return undefined;
  return { raw: raw.replace(/%../g, (escaped) => escaped.toUpperCase()), decoded, folded };
}

/**
 * Parses a request's path. An ambiguous path is refused rather than normalised, because the proxy forwards it unchanged
 * and each service normalises in its own way.
 */
export function readPath(target: string): Path {
  const query = target.indexOf("?");
  const path = query < 0 ? target : target.slice(0, query);
  // A space in the query may be where two copies of a header were joined.
  if (!path.startsWith("/") || !PLAIN.test(path) || target.includes(" ")) {
    throw unclear("The path does not start with a slash, or has a character that must be escaped");
  }
  const parts = path.slice(1).split("/");
  const endsInSlash = parts.at(-1) === "";
  if (endsInSlash) parts.pop();
  const segments = parts.map((part) => {
    const segment = toSegment(part);
    if (segment) return segment;
    throw unclear("The path has an empty segment, a segment of dots, a semicolon, or a doubtful escape");
  });
  return { segments, endsInSlash };
}
