import { failure } from "../../platform/failure.js";
import { randomToken } from "../../platform/secrets/random.js";
import type { Facts, FactsQuery } from "../../policy/facts.js";
import type { ServiceKeyFacts } from "../../policy/facts-loader.js";
import type { CoreContext } from "../context.js";
import type { Call } from "./call.js";
import { credentialInvalid } from "./caller-failures.js";

// Tells a service key from a JWT at a glance, for us and for secret scanners.
const PREFIX = "tsk_";

export function newServiceKeySecret(): string {
  return PREFIX + randomToken();
}

export function isServiceKey(credential: string): boolean {
  return credential.startsWith(PREFIX);
}

/** Makes the key the caller, if it is valid and has the scope that the call needs. */
export function admitKey(call: Call, key: ServiceKeyFacts | undefined): void {
  if (!key) throw credentialInvalid();
  const { scope } = call.access;
  if (!scope) throw failure("CALLER_NOT_ALLOWED", "This RPC takes an account's access token, not a service key.");
  if (!key.scopes.includes(scope)) throw failure("SCOPE_MISSING", `The service key needs the scope "${scope}".`);
  call.caller = { type: "service_key", id: key.id, scopes: key.scopes };
}

/**
 * Reads the facts for checks. If the call has a `serviceKey`, the same query reads that key, and this throws unless the
 * key is valid and has the scope that the call needs.
 */
export async function loadFacts(app: CoreContext, call: Call, queries: FactsQuery[]): Promise<Facts[]> {
  const key = call.serviceKey;
  if (key) key.read = true;
  const { facts, serviceKey } = await app.facts.snapshot(queries, key?.secret, call.deadline);
  if (key) admitKey(call, serviceKey);
  return facts;
}
