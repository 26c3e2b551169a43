import sql from "sql-template-tag";
import type { Call } from "../../core/calls/call.js";
import { requireAllowed, tenantNotFound } from "../../core/calls/guard.js";
import { recheckCaller } from "../../core/calls/recheck-caller.js";
import type { CoreContext } from "../../core/context.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { rolesOf } from "../../policy/facts.js";
import type { Role } from "../../policy/roles.js";
import type { WorkspacesContext } from "../context.js";
import type { Rank } from "../members/rules.js";
import { TenantEntity, type TenantRow } from "./entities.js";

/**
 * Serialises the changes to a workspace, its members and its roles. `share` is for work that relies on those
 * without changing them, and several such transactions may run at once.
 */
export async function lockTenant(tx: Transaction, id: string, mode: "change" | "share" = "change"): Promise<TenantRow> {
  await lockTenantRow(tx, id, mode);
  const tenant = await tx.em.findOne(TenantEntity, id, { refresh: true });
  if (!tenant) throw tenantNotFound();
  return tenant;
}

/**
 * Locks the workspace's row fairly. PostgreSQL lets new shared row locks overtake a waiting writer, which could starve
 * it. Advisory locks are granted in order, so one serves as the row's queue. A writer that gets the row at once skips
 * the queue, because advisory locks fill a table of fixed size and closing an account locks each of its workspaces.
 */
export async function lockTenantRow(tx: Transaction, id: string, mode: "change" | "share"): Promise<void> {
  const row = sql`select from tenants where id = ${id}`;
  const queue = sql`hashtextextended(${`tenant ${id}`}, 0)`;
  if (mode === "share") {
    await tx.query(sql`select pg_advisory_xact_lock_shared(${queue})`);
    await tx.query(sql`${row} for share`);
  } else if ((await tx.query(sql`${row} for no key update skip locked`)).length === 0) {
    await tx.query(sql`select pg_advisory_xact_lock(${queue})`);
    await tx.query(sql`${row} for no key update`);
  }
}

/** Refuses an unknown workspace, for which a list would otherwise return an empty page. */
export async function requireTenant(tx: Transaction, id: string): Promise<void> {
  if ((await tx.em.count(TenantEntity, { id })) === 0) throw tenantNotFound();
}

/** Refuses a service that names an unknown workspace. For an account, the permission check has done so already. */
export async function requireTenantForService(tx: Transaction, { caller, tenantId }: Call): Promise<void> {
  if (caller.type === "service_key") await requireTenant(tx, tenantId);
}

export interface LockedMembership {
  tenant: TenantRow;
  /** The caller's own role, as read under the lock. */
  role: Role;
  rank: Rank;
}

/**
 * Runs a member's command under the workspace's lock. The RPC's permission is checked again once the lock is held, so
 * the call is refused if the member was demoted while it waited.
 */
export function asMember<Result>(
  app: CoreContext,
  call: Call,
  work: (tx: Transaction, membership: LockedMembership) => Promise<Result>,
): Promise<Result> {
  return app.db.transaction(call, async (tx) => {
    const tenant = await lockTenant(tx, call.tenantId);
    const facts = await recheckCaller(app, tx, call, { tenantId: tenant.id });
    if (call.access.permission) requireAllowed(facts.model.guard(call.access.permission), facts);
    if (!facts.role) throw tenantNotFound();
    const rank = { accountId: call.account.id, model: facts.model, roles: rolesOf(facts) };
    return await work(tx, { tenant, role: facts.role, rank });
  });
}

/**
 * Checks membership and sets `call.tenantId`, for an RPC that needs no permission. Call it before locking the
 * workspace. A non-member who waited for the lock could delay the members, and would learn from the wait that the
 * workspace exists.
 */
export async function authorizeMember(app: WorkspacesContext, call: Call, namedTenantId: string): Promise<void> {
  const query = {
    accountId: call.account.id,
    sessionId: call.credential.sessionId,
    tenantId: namedTenantId || undefined,
  };
  const { tenant, role } = await app.facts.load(query, call.deadline);
  if (tenant && !role && call.account.superAdmin) {
    throw failure(
      "TENANT_NOT_FOUND",
      "You are not a member of this workspace. As a super admin, view it by naming its tenant_id in each call, " +
        "or join it with AddTenantMember.",
    );
  }
  if (!tenant || !role) throw tenantNotFound();
  call.tenantId = tenant.id;
}
