import { createClient, type Interceptor } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-web";
import { AccountService } from "../../../gen/tenantry/v1/account_service_pb.js";
import { AdminService } from "../../../gen/tenantry/v1/admin_service_pb.js";
import { DomainService } from "../../../gen/tenantry/v1/domain_service_pb.js";
import { EventService } from "../../../gen/tenantry/v1/event_service_pb.js";
import { PermissionService } from "../../../gen/tenantry/v1/permission_service_pb.js";
import { SsoService } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { TenantService } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { isSignedOut, reasonOf } from "./failures.js";
import { SERVER_URL } from "./router.js";
import { Signal } from "./signal.js";

const CALL_TIMEOUT_MS = 30_000;

/** Emitted when a refusal shows that the signed-in person, or their rights, have changed since the page was drawn. */
export const sessionChanged = new Signal();

/** The one session cookie that a page can read. It is read at each call, since another tab may have signed in. */
export function csrfToken(): string | undefined {
  const value = /(?:^|; )__Host-tenantry_csrf=([^;]+)/.exec(document.cookie)?.[1];
  return value && decodeURIComponent(value);
}

const sendCsrfToken: Interceptor = (next) => (request) => {
  const token = csrfToken();
  if (token) request.header.set("x-csrf-token", token);
  return next(request);
};

let refreshing: Promise<void> | undefined;
let refreshesDone = 0;

async function refresh(): Promise<void> {
  try {
    await accounts.refreshSession({});
    refreshesDone++;
  } finally {
    refreshing = undefined;
  }
}

const refreshOnce: Interceptor = (next) => async (request) => {
  const doneBefore = refreshesDone;
  try {
    return await next(request);
  } catch (error) {
    if (reasonOf(error) !== "CREDENTIAL_INVALID") throw error;
    // A slow call may be refused for a token that has been replaced since.
    if (refreshesDone === doneBefore) refreshing ??= refresh();
    await refreshing;
    return await next(request);
  }
};

// Reading the session makes these calls, so their failure must not ask for it to be read again.
const SESSION_READS = ["GetCurrentAccount", "RefreshSession"];

const noticeLostAccess: Interceptor = (next) => async (request) => {
  try {
    return await next(request);
  } catch (error) {
    const lost = isSignedOut(error) || reasonOf(error) === "SUPER_ADMIN_REQUIRED";
    if (lost && !SESSION_READS.includes(request.method.name)) sessionChanged.emit();
    throw error;
  }
};

const transport = createConnectTransport({
  baseUrl: SERVER_URL,
  defaultTimeoutMs: CALL_TIMEOUT_MS,
  interceptors: [noticeLostAccess, refreshOnce, sendCsrfToken],
});

export const accounts = createClient(AccountService, transport);
export const admin = createClient(AdminService, transport);
export const domains = createClient(DomainService, transport);
export const sso = createClient(SsoService, transport);
export const events = createClient(EventService, transport);
export const permissions = createClient(PermissionService, transport);
export const tenants = createClient(TenantService, transport);
