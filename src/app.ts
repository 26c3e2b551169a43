import type { Logger } from "pino";
import type { Settings } from "./config/settings.js";
import type { Database } from "./db/database.js";
import type { Installation } from "./installation/installation.js";
import type { Limits } from "./limits/limits.js";
import type { Providers } from "./oauth/providers.js";
import type { Activity } from "./permissions/activity.js";
import type { FactsLoader } from "./permissions/facts-loader.js";
import type { Wakeups } from "./redis/wakeups.js";
import type { Keyring } from "./secrets/keyring.js";
import type { AccessTokens } from "./sessions/access-tokens.js";

/** What operations work with. */
export interface App {
  readonly settings: Settings;
  readonly log: Logger;
  readonly db: Database;
  readonly facts: FactsLoader;
  readonly activity: Activity;
  readonly limits: Limits;
  readonly wakeups: Wakeups;
  readonly keyring: Keyring;
  readonly installation: Installation;
  readonly accessTokens: AccessTokens;
  readonly providers: Providers;
  /** Where mailed links lead. Its default is known only once the HTTP port listens. */
  webUrl: string;
}
