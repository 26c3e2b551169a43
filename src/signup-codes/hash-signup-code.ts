import type { Installation } from "../installation/installation.js";

/** `code` has passed `FORMAT_CODE`, so it has no spaces or dashes. People may type it in either letter case. */
export function hashSignupCode(installation: Installation, code: string): string {
  return installation.keyedHash("signup code", code.toUpperCase());
}
