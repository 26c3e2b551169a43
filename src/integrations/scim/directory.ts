import sql from "sql-template-tag";
import type { AdapterRequest } from "../../core/calls/adapter.js";
import { refuseArchived } from "../../core/calls/guard.js";
import { onHttpPort } from "../../identity/providers/urls.js";
import type { Origin, Transaction } from "../../platform/db/transaction.js";
import type { FeatureLimit } from "../../platform/limits/limits.js";
import { hashToken } from "../../platform/secrets/random.js";
import { TOKEN_CONFIRMED } from "../../workspaces/directory/link.js";
import type { TenantRow } from "../../workspaces/tenants/entities.js";
import { lockTenant } from "../../workspaces/tenants/lock-tenant.js";
import type { IntegrationsContext } from "../context.js";
import { ScimTokenEntity } from "./entities.js";
import { ScimError } from "./errors.js";
import { requireScimAllowed, SCIM_PATH } from "./tokens.js";

const REQUESTS_PER_TENANT: FeatureLimit = {
  name: "scim",
  rate: { count: 30_000, windowMs: 60_000 },
  what: "SCIM requests for this workspace",
};

const USE_INTERVAL_MS = 60_000;

/** The caller of a SCIM request. */
export interface Directory {
  app: IntegrationsContext;
  origin: Origin;
  tokenId: string;
  tenantId: string;
  defaultRole: string;
  baseUrl: string;
}

/** A directory's change to its locked workspace. */
export interface Change extends Directory {
  tx: Transaction;
  tenant: TenantRow;
  /** The token's creator. It is empty only if there is a restriction. */
  makerId: string;
  /** Why the directory may only take access away just now, if that is so. */
  restriction: string | undefined;
  /** Counts one invitation against the rate limit. Call this before inviting someone. */
  countInvitation(): void;
}

interface TokenRow extends Pick<TenantRow, "scimAllowed" | "status"> {
  id: string;
  tenantId: string;
  defaultRole: string;
  /** Whether the token's "last used" time is due for an update. */
  idle: boolean;
}

class AllowanceNeeded extends Error {}

function unauthenticated(): ScimError {
  return new ScimError(401, "Send the header `Authorization: Bearer <token>`, with a SCIM token that is not revoked.");
}

function restrictionOf(tenant: TenantRow, confirmed: boolean): string | undefined {
  if (tenant.status === "archive") return "The workspace is archived, so its directory can only take access away.";
  if (confirmed) return undefined;
  return "Whoever made this token has gone. It can only take access away until the workspace's owner confirms it.";
}

export function requireMayGiveAccess({ restriction }: Change): void {
  if (restriction) throw new ScimError(403, restriction);
}

export async function authenticate(
  app: IntegrationsContext,
  { call, method, headers }: AdapterRequest,
): Promise<Directory> {
  // Okta sends the header just as it was typed in, often with no scheme.
  const secret = /^(?:bearer +)?(\S+) *$/i.exec(headers.authorization ?? "")?.[1];
  if (!secret) throw unauthenticated();
  const token = await app.db.readRow<TokenRow>(
    call,
    sql`select k.id, k.tenant_id as "tenantId", k.default_role as "defaultRole",
        coalesce(k.last_used_at < ${new Date(Date.now() - USE_INTERVAL_MS)}, true) as idle,
        t.scim_allowed as "scimAllowed", t.status
      from scim_tokens k join tenants t on t.id = k.tenant_id where k.secret_hash = ${hashToken(secret)}`,
  );
  if (!token) throw unauthenticated();
  const { id, tenantId, defaultRole, idle } = token;
  call.caller = { type: "scim_token", id };
  requireScimAllowed(token);
  if (method === "GET") refuseArchived(token);
  await app.limits.of(REQUESTS_PER_TENANT).take(tenantId);
  if (idle) {
    await app.db.transaction(call, (tx) => tx.em.nativeUpdate(ScimTokenEntity, id, { lastUsedAt: tx.now }));
  }
  return { app, origin: call, tokenId: id, tenantId, defaultRole, baseUrl: onHttpPort(app, SCIM_PATH) };
}

/**
 * Runs a change under the workspace's lock, and checks the SCIM token again there. Invitations are counted against
 * their rate limit outside transactions, and most changes send none. So a change that turns out to send one is rolled
 * back, and runs again with an allowance.
 */
export async function asDirectory<Result>(
  directory: Directory,
  work: (change: Change) => Promise<Result>,
): Promise<Result> {
  const { app, origin, tenantId, tokenId } = directory;
  function run(countInvitation: () => void): Promise<Result> {
    return app.db.transaction(origin, async (tx) => {
      const tenant = await lockTenant(tx, tenantId);
      const [token] = await tx.query<{ confirmed: boolean; makerId: string | null }>(
        sql`select ${TOKEN_CONFIRMED} as confirmed, maker_id as "makerId" from scim_tokens k where id = ${tokenId}`,
      );
      if (!token) throw unauthenticated();
      requireScimAllowed(tenant);
      const restriction = restrictionOf(tenant, token.confirmed);
      return await work({ ...directory, tx, tenant, makerId: token.makerId ?? "", restriction, countInvitation });
    });
  }
  try {
    return await run(() => {
      throw new AllowanceNeeded();
    });
  } catch (error) {
    if (!(error instanceof AllowanceNeeded)) throw error;
    return await app.limits.invitationsPerTenant.reserve(tenantId, 1, (spend) => run(() => spend(1)));
  }
}
