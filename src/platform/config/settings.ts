import { type Environment, fileVariableOf, isServiceLink, resolveVariables, type Variable } from "./environment.js";
import { oidcVariablesIn, type ProviderSettings, readOAuthProviders } from "./oauth-providers.js";
import { OAUTH_VARIABLES } from "./oauth-variables.js";
import { OPERATION_VARIABLES, OUTBOUND_VARIABLES } from "./operation-variables.js";
import { FEATURE_VARIABLES, LIFETIME_VARIABLES, LIMIT_VARIABLES } from "./rule-variables.js";
import { BRAND_VARIABLES, SERVICE_VARIABLES } from "./service-variables.js";
import { SIGN_IN_VARIABLES } from "./sign-in-variables.js";
import { StartupError } from "./startup-error.js";

export const VARIABLES = {
  ...SERVICE_VARIABLES,
  ...BRAND_VARIABLES,
  ...OPERATION_VARIABLES,
  ...OUTBOUND_VARIABLES,
  ...FEATURE_VARIABLES,
  ...LIFETIME_VARIABLES,
  ...LIMIT_VARIABLES,
  ...SIGN_IN_VARIABLES,
  ...OAUTH_VARIABLES,
};

export type Settings = {
  readonly [Key in keyof typeof VARIABLES]: (typeof VARIABLES)[Key] extends Variable<infer Value> ? Value : never;
} & { readonly oauthProviders: ProviderSettings[] };

// Kubernetes sets these for each Service whose name starts with "tenantry".
const SERVICE_LINK = /_(SERVICE_(HOST|PORT(_.+)?)|PORT_\d+_(TCP|UDP|SCTP)(_.+)?)$|^TENANTRY_PORT$/;

/**
 * Ignores the collector's address when traces are off. A platform may set one for all its programs, in a form that
 * Tenantry would refuse.
 */
function withoutIdleCollector(environment: Environment): Environment {
  const { otelDisabled, otelExporters, otlpEndpoint, otlpTracesEndpoint } = VARIABLES;
  const off =
    /^true$/i.test(environment[otelDisabled.name] ?? "") || /^none$/i.test(environment[otelExporters.name] ?? "");
  return off ? { ...environment, [otlpEndpoint.name]: undefined, [otlpTracesEndpoint.name]: undefined } : environment;
}

function resolve(given: Environment, mistakes: string[]): Environment {
  const environment = withoutIdleCollector(resolveVariables(Object.values(VARIABLES), given, mistakes));
  return resolveVariables(oidcVariablesIn(environment), environment, mistakes);
}

/** Reads every variable and reports all mistakes at once. An empty variable counts as unset. */
export function readSettings(given: Environment): Settings {
  const mistakes: string[] = [];
  const environment = resolve(given, mistakes);
  const entries = Object.entries<Variable<unknown>>(VARIABLES).map(([key, { name, kind, fallback }]) => {
    const text = environment[name] || fallback;
    if (text === undefined) return [key, undefined];
    const result = kind.safeParse(text);
    if (!result.success) {
      const quoted = /^(["']).*\1$/s.test(text) ? " Leave out the quotes around it." : "";
      mistakes.push(`${name} ${result.error.issues[0]?.message}.${quoted}`);
    }
    return [key, result.data];
  });
  entries.push(["oauthProviders", readOAuthProviders(environment, mistakes)]);
  if (environment.DATABASE_URL && !given.TENANTRY_SECRET_KEY && !given.TENANTRY_SECRET_KEY_FILE) {
    mistakes.push("TENANTRY_SECRET_KEY is required with DATABASE_URL. Make one with: openssl rand -base64 32");
  }
  const settings = Object.fromEntries(entries) as Settings;
  if (settings.maxBufferedBytes < 4 * settings.maxMessageBytes) {
    mistakes.push("TENANTRY_MAX_BUFFERED_BYTES must be at least four times TENANTRY_MAX_MESSAGE_BYTES.");
  }
  if (mistakes.length > 0) throw new StartupError(mistakes.join("\n"));
  return settings;
}

/**
 * Lists TENANTRY_ variables that are not settings. They are probably misspelt, but only cause a warning, since other
 * programs may use this prefix too.
 */
export function unknownVariables(given: Environment): string[] {
  const variables = [...Object.values(VARIABLES), ...oidcVariablesIn(resolve(given, []))];
  const known = new Set(variables.flatMap((variable) => [variable.name, fileVariableOf(variable)]));
  return Object.entries(given)
    .filter(([name]) => name.startsWith("TENANTRY_") && !known.has(name))
    .filter(([name, text = ""]) => !SERVICE_LINK.test(name) && !isServiceLink(name, text))
    .map(([name]) => name);
}
