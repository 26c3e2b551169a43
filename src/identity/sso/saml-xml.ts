import { createRequire } from "node:module";
import { SsoProblem } from "./problem.js";

export interface Element {
  readonly parentNode: Element | null;
  readonly textContent: string | null;
  getAttribute(name: string): string | null;
  getElementsByTagNameNS(namespace: string, name: string): ArrayLike<Element>;
}

const require = createRequire(import.meta.url);

// The package's own types would put a browser's globals into all of the server's code.
const DOMParser: new (options: {
  errorHandler(): void;
}) => {
  parseFromString(xml: string, type: string): { documentElement: Element | null } | undefined;
} = require("@xmldom/xmldom").DOMParser;

// Checking a signature holds up the whole replica, for a time that grows mostly with the number of elements.
// Attributes cost far less, and some providers put three of them on each of a person's groups.
const LIMITS = {
  metadata: { kibibytes: 256, elements: 10_000, attributes: 10_000 },
  response: { kibibytes: 128, elements: 1000, attributes: 4000 },
};

/** Parses a stranger's XML, and returns its root. Throws `SsoProblem`. */
export function parseXml(xml: string, what: keyof typeof LIMITS): Element {
  function refuse(problem: string): never {
    throw new SsoProblem("malformed", `The ${what} ${problem}.`);
  }
  const { kibibytes, elements, attributes } = LIMITS[what];
  if (Buffer.byteLength(xml) > kibibytes * 1024) refuse(`is over ${kibibytes} KiB`);
  if ((xml.match(/<(?!\/)/g)?.length ?? 0) > elements) refuse(`has over ${elements} elements`);
  if ((xml.match(/=\s*["']/g)?.length ?? 0) > attributes) refuse(`has over ${attributes} attributes`);
  if (/<!(?!--|\[CDATA\[)/.test(xml)) refuse("has a DTD, which is never read");
  const errorHandler = (): never => refuse("is not well-formed XML");
  const parser = new DOMParser({ errorHandler });
  return parser.parseFromString(xml.trimStart(), "text/xml")?.documentElement ?? errorHandler();
}

/** The elements below `root` with this name, in any namespace. */
export function elementsIn(root: Element, name: string): Element[] {
  return Array.from(root.getElementsByTagNameNS("*", name));
}

export function textOf(element: Element | undefined): string {
  return element?.textContent?.trim() ?? "";
}

/** The certificates that an element carries, each as base64 with no white space. */
export function certificatesIn(root: Element): string[] {
  return elementsIn(root, "X509Certificate").map((element) => textOf(element).replace(/\s/g, ""));
}
