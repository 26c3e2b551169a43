import { failure } from "../../platform/failure.js";
import { printable } from "../providers/person.js";

const ADMISSION_CAUSES = [
  "domain",
  "super_admin",
  "account_status",
  "identity_changed",
  "not_a_member",
  "deactivated",
  "member_limit",
] as const;

export type Cause =
  | (typeof ADMISSION_CAUSES)[number]
  | "unreachable"
  | "provider_error"
  | "client_credentials"
  | "malformed"
  | "unsigned"
  | "certificate"
  | "issuer"
  | "audience"
  | "recipient"
  | "request_mismatch"
  | "clock"
  | "missing_email"
  | "unverified_email";

/** Why a connection did not work. The message is for its owner, and holds no secret and no email address. */
export class SsoProblem extends Error {
  override readonly name = "SsoProblem";

  constructor(
    override readonly cause: Cause,
    message: string,
  ) {
    super(message);
  }

  /** The error for the person who tried to sign in. It tells them nothing about how the provider is set up. */
  toFailure(): Error {
    if (ADMISSION_CAUSES.some((cause) => cause === this.cause)) return failure("SSO_NOT_ADMITTED", this.message);
    const advice = "The workspace's audit log has the details.";
    return this.cause === "unreachable"
      ? failure("PROVIDER_UNAVAILABLE", `The workspace's provider is out of reach. ${advice}`)
      : failure("PROVIDER_REFUSED", `The workspace's provider did not sign you in (${this.cause}). ${advice}`);
  }
}

/** A provider's text, made safe to show within a message. */
export function quoted(text: unknown): string {
  return `"${printable(String(text))}"`;
}

/** A `catch` that returns a problem, and throws anything else. */
export function asProblem(error: unknown): SsoProblem {
  if (error instanceof SsoProblem) return error;
  throw error;
}
