import type { Account } from "../../../gen/tenantry/v1/account_pb.js";
import type { GetFeaturesResponse } from "../../../gen/tenantry/v1/account_service_pb.js";
import { accounts, csrfToken, sessionChanged } from "./api.js";
import { isSignedOut, Refusal } from "./failures.js";

export interface Session {
  features: GetFeaturesResponse;
  /** Undefined when nobody is signed in. */
  account?: Account;
}

export async function readSession(): Promise<Session> {
  const features = await accounts.getFeatures({});
  if (!features.setupDone || !csrfToken()) return { features };
  try {
    return { features, account: (await accounts.getCurrentAccount({})).account };
  } catch (error) {
    if (isSignedOut(error)) return { features };
    throw error;
  }
}

/** Follows a call that set the session's cookies. A browser drops those silently on plain HTTP. */
export function enterSession(): void {
  if (!csrfToken()) throw new Refusal("COOKIES_REFUSED");
  sessionChanged.emit();
}

export async function signOut(): Promise<void> {
  await accounts.logout({});
  sessionChanged.emit();
}
