import type { Logger } from "pino";
import { StartupError } from "./config/startup-error.js";

/** The result of one check of the environment. `tenantry doctor` prints these, and the server uses them at start. */
export interface Finding {
  check: string;
  status: "ok" | "warning" | "failed";
  /** One line that never holds a secret. For a warning or a failure, it says what to change. */
  message: string;
}

export function ok(check: string, message: string): Finding {
  return { check, status: "ok", message };
}

export function warning(check: string, message: string): Finding {
  return { check, status: "warning", message };
}

export function failed(check: string, message: string): Finding {
  return { check, status: "failed", message };
}

/** Throws a `StartupError` if any finding failed, with one line for each failure. */
export function refuseFailed(findings: Finding[]): void {
  const failures = findings.filter(({ status }) => status === "failed");
  if (failures.length > 0) throw new StartupError(failures.map(({ message }) => message).join("\n"));
}

/** Logs each warning and failure as a warning. Use this for problems that do not stop the server. */
export function logFindings(log: Logger, findings: Finding[]): void {
  for (const { check, status, message } of findings) if (status !== "ok") log.warn({ check }, message);
}
