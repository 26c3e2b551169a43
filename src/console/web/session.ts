import type { Account } from "../../../gen/tenantry/v1/account_pb.js";
import type { GetFeaturesResponse } from "../../../gen/tenantry/v1/account_service_pb.js";
import { accounts, csrfToken, sessionChanged } from "./api.js";
import { isSignedOut, Refusal, reasonOf } from "./failures.js";
import { readWorkspace, type Workspace } from "./workspace.js";

export interface Session {
  features: GetFeaturesResponse;
  /** Undefined when nobody is signed in. */
  account?: Account;
  /** The id of the workspace that the page's address named when the session was read. */
  namedId?: string;
  /** The workspace that `namedId` names, or else the account's current workspace. */
  workspace?: Workspace;
  /** Whether this is a super admin who must show a second factor before using those powers. */
  factorOwed?: boolean;
  /** Whether the session came through a workspace's sign-on, and so reaches nothing outside that workspace. */
  confined?: boolean;
}

export type SignedIn = Session & { account: Account };

export async function readSession(namedId: string | undefined): Promise<Session> {
  const features = await accounts.getFeatures({});
  if (!features.setupDone || !csrfToken()) return { features, namedId };
  try {
    const { account, tenant, session } = await accounts.getCurrentAccount({});
    const tenantId = namedId ?? tenant?.id;
    const workspace = account && tenantId ? await readWorkspace(tenantId, account.id).catch(ignoreBadId) : undefined;
    return {
      features,
      namedId,
      account,
      workspace,
      factorOwed: features.superAdminSecondFactor && !session?.secondFactor,
      confined: Boolean(session?.ssoTenantId),
    };
  } catch (error) {
    if (isSignedOut(error)) return { features, namedId };
    throw error;
  }
}

function ignoreBadId(error: unknown): undefined {
  if (!["INVALID_FIELD", "ACCOUNT_UNINITIALIZED"].includes(reasonOf(error) ?? "")) throw error;
}

/** Reads the session again, after a change to the account, its workspaces or its rights. */
export function reloadSession(): void {
  sessionChanged.emit();
}

/**
 * Call this after a call that set the session's cookies. It checks that they arrived, since a browser drops them
 * silently on plain HTTP.
 */
export function enterSession(): void {
  if (!csrfToken()) throw new Refusal("COOKIES_REFUSED");
  reloadSession();
}

export async function signOut(): Promise<void> {
  await accounts.logout({});
  reloadSession();
}
