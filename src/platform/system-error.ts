import { getSystemErrorMap } from "node:util";

/** An error of the operating system as words, such as "permission denied", with no path or address in them. */
export function systemErrorInWords(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === "ENOTFOUND") return "no such host";
  if (code === "EISDIR") return "it is a folder";
  return [...getSystemErrorMap().values()].find(([name]) => name === code)?.[1] ?? message;
}

/** Whether `error` carries one of these system error codes or SQLSTATEs. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && "code" in error && codes.includes(String(error.code));
}
