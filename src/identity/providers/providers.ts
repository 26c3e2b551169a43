import type { Settings } from "../../platform/config/settings.js";
import { failure } from "../../platform/failure.js";
import type { Stores } from "../../platform/limits/counters.js";
import { IpRateLimit } from "../../platform/limits/rate-limit.js";
import type { Outbound } from "../../platform/outbound/outbound.js";
import { GithubProvider } from "./github-provider.js";
import { OidcProvider } from "./oidc-provider.js";
import type { Provider } from "./provider.js";
import { configuredProviderFetch } from "./provider-failure.js";

/** The configured sign-in providers. */
export class Providers {
  readonly startsPerIp: IpRateLimit;
  private readonly byName: Map<string, Provider>;

  constructor(stores: Stores, settings: Settings, outbound: Outbound) {
    const fetch = configuredProviderFetch(outbound, settings.oauthTimeoutMs);
    this.byName = new Map(
      settings.oauthProviders.map((one) => [
        one.name,
        one.type === "github" ? new GithubProvider(one, fetch) : new OidcProvider(one, fetch),
      ]),
    );
    this.startsPerIp = new IpRateLimit(stores, "oauth-ip", settings.oauthStartsPerIp, "sign-ins from this IP address");
  }

  get names(): string[] {
    return [...this.byName.keys()];
  }

  get(name: string): Provider {
    const provider = this.byName.get(name);
    if (!provider) throw failure("PROVIDER_NOT_FOUND", "No such sign-in provider is configured. See GetFeatures.");
    return provider;
  }
}
