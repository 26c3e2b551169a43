import { parse, serialize } from "cookie";
import type { Call } from "../../core/calls/call.js";
import { failure, invalidField } from "../../platform/failure.js";
import { sameSecret } from "../../platform/secrets/random.js";
import type { IdentityContext } from "../context.js";

// The __Host- prefix keeps a sibling subdomain from planting a cookie of its own under these names.
const ACCESS_COOKIE = "__Host-tenantry_access";
const REFRESH_COOKIE = "__Host-tenantry_refresh";
const CSRF_COOKIE = "__Host-tenantry_csrf";
const DEVICE_COOKIE = "__Host-tenantry_device";
const FLOW_COOKIE = "__Host-tenantry_oauth";
const CODE_COOKIE = "__Host-tenantry_oauth_code";

function readCookie({ wire }: Call, name: string): string | undefined {
  const header = wire.setCookie && wire.header("cookie");
  return (header && parse(header)[name]) || undefined;
}

function writeCookie({ wire }: Call, name: string, value: string, expires: Date | undefined): void {
  // A page reads the CSRF cookie to fill the header.
  const httpOnly = name !== CSRF_COOKIE;
  wire.setCookie?.(serialize(name, value, { httpOnly, secure: true, sameSite: "lax", path: "/", expires }));
}

export function readAccessCookie(call: Call): string | undefined {
  return readCookie(call, ACCESS_COOKIE);
}

export function readRefreshCookie(call: Call): string | undefined {
  return readCookie(call, REFRESH_COOKIE);
}

export function readDeviceCookie(call: Call): string | undefined {
  return readCookie(call, DEVICE_COOKIE);
}

/** The device cookie lasts longer than the session, and signing out does not clear it. */
export function setDeviceCookie(call: Call, token: string, expires: Date): void {
  writeCookie(call, DEVICE_COOKIE, token, expires);
}

export function readFlowCookie(call: Call): string | undefined {
  return readCookie(call, FLOW_COOKIE);
}

/** Ties a round trip to a sign-in provider to this browser. */
export function setFlowCookie(call: Call, flowToken: string, expires: Date): void {
  writeCookie(call, FLOW_COOKIE, flowToken, expires);
}

export function readCodeCookie(call: Call): string | undefined {
  return readCookie(call, CODE_COOKIE);
}

/** Marks this browser as the one to which the callback gave a flow's code. */
export function setCodeCookie(call: Call, code: string, expires: Date): void {
  writeCookie(call, CODE_COOKIE, code, expires);
}

export function requireCookieSupport(call: Call): void {
  if (!call.wire.setCookie) throw invalidField("use_cookies", "works only on the HTTP port");
}

function csrfTokenOf(app: IdentityContext, sessionId: string): string {
  return app.installation.keyedHash("csrf", sessionId);
}

export function requireCsrfToken(app: IdentityContext, call: Call, sessionId: string): void {
  if (!sameSecret(call.wire.header("x-csrf-token") ?? "", csrfTokenOf(app, sessionId))) {
    throw failure("CSRF_TOKEN_INVALID", `Send the value of the ${CSRF_COOKIE} cookie in the x-csrf-token header.`);
  }
}

export interface SessionCookies {
  sessionId: string;
  accessToken: string;
  refreshToken: string;
  /** If this is undefined, the cookies last until the browser closes. */
  expires: Date | undefined;
}

/** Returns the CSRF token. */
export function setSessionCookies(app: IdentityContext, call: Call, cookies: SessionCookies): string {
  const csrfToken = csrfTokenOf(app, cookies.sessionId);
  writeCookie(call, ACCESS_COOKIE, cookies.accessToken, cookies.expires);
  writeCookie(call, REFRESH_COOKIE, cookies.refreshToken, cookies.expires);
  writeCookie(call, CSRF_COOKIE, csrfToken, cookies.expires);
  return csrfToken;
}

/** Whether the call's credential came from a cookie. A header wins over one. */
export function isCookieCall(call: Call): boolean {
  return !call.wire.header("authorization") && readAccessCookie(call) !== undefined;
}

export function clearSessionCookies(call: Call): void {
  for (const name of [ACCESS_COOKIE, REFRESH_COOKIE, CSRF_COOKIE]) writeCookie(call, name, "", new Date(0));
}
