import type { ProviderSettings } from "../../platform/config/oauth-providers.js";
import type { Settings } from "../../platform/config/settings.js";
import { connectionAdvice, connectionProblem } from "../../platform/connection-error.js";
import { type Finding, failed, ok } from "../../platform/finding.js";
import { Outbound } from "../../platform/outbound/outbound.js";
import { OidcProvider } from "./oidc-provider.js";
import { configuredProviderFetch, ProviderOutage } from "./provider-failure.js";
import { CALLBACK_PATH } from "./urls.js";

function explain(error: unknown, variable: string): string {
  const { code, cause } = error as { code?: string; cause?: { body?: { issuer?: unknown }; status?: number } };
  const outage = [error, cause].find((link) => link instanceof ProviderOutage);
  if (outage) {
    const problem = connectionProblem(outage);
    if (problem) return `Cannot reach it (${problem.words}). ${connectionAdvice(problem, variable)}`;
    return `Cannot reach it (${outage.message}). Check ${variable}.`;
  }
  if (code === "OAUTH_JSON_ATTRIBUTE_COMPARISON_FAILED") {
    return `Its discovery document names the issuer ${JSON.stringify(cause?.body?.issuer)}. Put that in ${variable}.`;
  }
  const status = cause?.status ? ` (HTTP ${cause.status})` : "";
  return `It has no usable document at /.well-known/openid-configuration${status}. Check ${variable}.`;
}

async function checkProvider(provider: ProviderSettings, settings: Settings, baseUrl: string): Promise<Finding> {
  const check = `provider ${provider.name}`;
  const fetch = configuredProviderFetch(new Outbound(settings), settings.oauthTimeoutMs);
  const redirectUri = baseUrl.replace(/\/+$/, "") + CALLBACK_PATH + provider.name;
  try {
    if (provider.type === "github") {
      // GitHub has no discovery, so any answer of its API will do.
      await fetch(provider.apiUrl, { method: "GET", headers: {}, body: undefined, redirect: "manual" });
    } else {
      await new OidcProvider(provider, fetch).authorizationUrl({
        redirectUri,
        state: "-",
        nonce: "-",
        codeVerifier: "-",
      });
    }
    return ok(check, `It answers. Its redirect URI must be ${redirectUri}`);
  } catch (error) {
    const issuer =
      provider.name === "google" ? "the network's settings" : `TENANTRY_OIDC_${provider.name.toUpperCase()}_ISSUER`;
    return failed(check, explain(error, provider.type === "github" ? "TENANTRY_GITHUB_URL" : issuer));
  }
}

/** Runs each provider's discovery as a sign-in would. Only a sign-in can try the client's secret. */
export function checkProviders(settings: Settings, webUrl: string): Promise<Finding[]> {
  const baseUrl = settings.oauthBaseUrl ?? webUrl;
  return Promise.all(settings.oauthProviders.map((one) => checkProvider(one, settings, baseUrl)));
}
