import type { MailContent } from "../content.js";

/** The sentences of one mail. All of them are plain text: the layout does the escaping. */
export interface Wording {
  /** The subject is also the mail's heading. It shows on lock screens and in relay logs, so it never holds a secret. */
  subject: string;
  lead: string;
  action?: Action;
  /** What to do if the reader did not expect this mail. */
  note: string;
}

export type Action = { validity: string } & ({ code: string } | { link: string; label: string; fallback: string });

export interface MailLanguage {
  tag: string;
  word(content: MailContent, product: string): Wording;
  footer(product: string): string;
}

export type DurationUnit = "day" | "hour" | "minute" | "second";

/** A duration in the largest unit that states it exactly. One day stays "24 hours", which is less easily misread. */
export function wholeUnits(seconds: number): { count: number; unit: DurationUnit } {
  if (seconds > 86_400 && seconds % 86_400 === 0) return { count: seconds / 86_400, unit: "day" };
  if (seconds % 3600 === 0) return { count: seconds / 3600, unit: "hour" };
  if (seconds % 60 === 0) return { count: seconds / 60, unit: "minute" };
  return { count: seconds, unit: "second" };
}
