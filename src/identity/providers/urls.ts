import { invalidField } from "../../platform/failure.js";
import type { IdentityContext } from "../context.js";

export const CALLBACK_PATH = "/oauth/callback/";
const CONSOLE_RETURN_PATH = "/console/oauth";

/** A path of the HTTP port, as browsers and providers reach it. */
export function onHttpPort(app: IdentityContext, path: string): string {
  return new URL((app.settings.oauthBaseUrl ?? app.webUrl).replace(/\/+$/, "") + path).href;
}

/** A provider's redirect URI. Each has its own, so that one cannot answer in another's name. */
export function callbackUrl(app: IdentityContext, provider: string): string {
  return onHttpPort(app, CALLBACK_PATH + provider);
}

/** A caller only picks among configured URLs, by their whole text. */
export function chooseReturnUrl(app: IdentityContext, asked: string): string {
  if (!asked) return onHttpPort(app, CONSOLE_RETURN_PATH);
  if (app.settings.oauthReturnUrls.includes(asked)) return asked;
  throw invalidField("return_url", "must be empty or exactly one of the URLs in TENANTRY_OAUTH_RETURN_URLS");
}
