import type { CustomFetch } from "openid-client";
import { z } from "zod";
import { failure } from "../../platform/failure.js";
import { type Outbound, OutboundError } from "../../platform/outbound/outbound.js";

/** A configured provider gave no answer to judge. The message is safe to log. */
export class ProviderOutage extends Error {
  override readonly name = "ProviderOutage";
}

/** The `fetch` that openid-client gets. A provider that fails or throttles counts as out of reach, not as refusing. */
export function providerFetch(outbound: Outbound, timeoutMs: number, configured = false): CustomFetch {
  return async (url, { method, headers, body }) => {
    const response = await outbound.fetch(url, { method, headers, body, timeoutMs, configured });
    if (response.status < 500 && response.status !== 429) return response;
    throw new OutboundError("connection", `It answered ${response.status}.`);
  };
}

/**
 * Wraps `providerFetch` for the install's own providers. The operator reads these failures, so they name the path and
 * the cause.
 */
export function configuredProviderFetch(outbound: Outbound, timeoutMs: number): CustomFetch {
  const fetch = providerFetch(outbound, timeoutMs, true);
  return (url, init) =>
    fetch(url, init).catch((error: Error) => {
      const { origin, pathname } = new URL(url);
      const { message } = chainOf(error).findLast((link) => link instanceof Error) ?? error;
      throw new ProviderOutage(`${origin}${pathname}: ${message.replace(/^It /, "it ")}`);
    });
}

// Only a code of the standard's shape is repeated: the rest of a provider's text can come from a forged URL.
const OAUTH_ERROR = z.object({ error: z.string().regex(/^[a-z_]{1,64}$/) }).transform(({ error }) => error);
// GitHub reports errors in a 200 reply, which openid-client hands over as the body of a malformed one.
const ERROR_CODE = z.union([OAUTH_ERROR, z.object({ body: OAUTH_ERROR }).transform(({ body }) => body)]);

export function chainOf(error: unknown): unknown[] {
  return error instanceof Error && error.cause ? [error, ...chainOf(error.cause)] : [error];
}

/** openid-client's own errors have fixed texts, and keep the provider's data in other fields. */
function isProtocolError(error: unknown): error is Error {
  return error instanceof Error && "code" in error && String(error.code).startsWith("OAUTH_");
}

/**
 * Returns the error to log. openid-client's outer errors are generic, and the innermost names the check that failed.
 */
function rootOf(error: unknown): unknown {
  const root = chainOf(error).findLast((link) => link instanceof Error);
  // A JSON parser's message quotes its input, which may hold a token.
  const cause = root instanceof SyntaxError ? error : root;
  if (!(cause instanceof ProviderOutage || isProtocolError(cause))) return cause;
  // The log keeps the text of plain errors only.
  return Object.assign(new Error(cause.message), { name: cause.name });
}

export function providerUnavailable(name: string, error: unknown): Error {
  const message = `The sign-in provider ${name} is out of reach or set up wrongly. Start again later.`;
  return failure("PROVIDER_UNAVAILABLE", message, { cause: rootOf(error) });
}

/** The provider's own error code, such as `access_denied`. */
export function errorCodeOf(error: unknown): string | undefined {
  return chainOf(error).flatMap((link) => ERROR_CODE.safeParse(link).data ?? [])[0];
}

/** The failure for whatever went wrong while a provider's answer was redeemed. */
export function providerFailure(name: string, error: unknown): Error {
  if (chainOf(error).some((link) => link instanceof ProviderOutage)) return providerUnavailable(name, error);
  const code = errorCodeOf(error);
  const what = code ? `refused (${code})` : "gave an answer that does not verify";
  return failure("PROVIDER_REFUSED", `The sign-in provider ${name} ${what}. Start again.`, { cause: rootOf(error) });
}
