import sql, { raw, type Sql } from "sql-template-tag";
import type { Settings } from "../platform/config/settings.js";
import type { Transaction } from "../platform/db/transaction.js";
import type { Relation } from "./access-rule.js";
import { type Facts, type FactsQuery, type HeldRole, onlyFacts } from "./facts.js";
import { FACTS_FUNCTION, type FactsRow, type GroupRoleRow, type RelationRow } from "./facts-function.js";
import { knownDigest, toModel } from "./model/current-model.js";
import type { Model } from "./model/model.js";
import { roleOf } from "./roles.js";
import { ceilingOf, hasOutlived, withinCeiling } from "./session-rules.js";

const KEY_USE_INTERVAL_MS = 60_000;
const FUNCTION_NAME = raw(FACTS_FUNCTION.name);

export function factsStatement(settings: Settings, queries: FactsQuery[], serviceKeyHashes: string[]): Sql {
  // Neighbours that differ only in the resource share one look-up of their subject.
  const subjects: FactsQuery[] = [];
  const firsts: number[] = [];
  for (const [place, query] of queries.entries()) {
    if (isSameSubject(query, subjects.at(-1))) continue;
    subjects.push(query);
    firsts.push(place + 1);
  }
  const now = Date.now();
  return sql`select * from ${FUNCTION_NAME}(
    ${subjects.map((query) => query.accountId ?? null)}, ${column(subjects, (query) => query.externalId)},
    ${column(subjects, (query) => query.sessionId)},
    ${column(subjects, (query) => query.apiKeyHash)}, ${column(subjects, (query) => query.tenantId)},
    ${column(queries, (query) => query.resource?.type)}, ${column(queries, (query) => query.resource?.id)},
    ${subjects.length < queries.length ? [...firsts, queries.length + 1] : []}, ${serviceKeyHashes},
    ${new Date(now)}, ${new Date(now - settings.activityIntervalMs)}, ${new Date(now - KEY_USE_INTERVAL_MS)},
    ${knownDigest()})`;
}

function isSameSubject(query: FactsQuery, before: FactsQuery | undefined): boolean {
  return (
    // With no resource, a shared look-up would save less than the larger plan for it costs.
    before?.resource !== undefined &&
    query.accountId === before.accountId &&
    query.externalId === before.externalId &&
    query.sessionId === before.sessionId &&
    query.apiKeyHash === before.apiKeyHash &&
    query.tenantId === before.tenantId
  );
}

/** An array reads as null past its end, so a column that no query uses is sent empty. */
function column(queries: FactsQuery[], pick: (query: FactsQuery) => string | undefined): (string | null)[] {
  return queries.some(pick) ? queries.map((query) => pick(query) ?? null) : [];
}

/** With no row, the facts are those of a subject that does not exist. */
export function toFacts(settings: Settings, model: Model, query: FactsQuery, row: FactsRow | undefined): Facts {
  if (!row) return { model };
  const accountId = query.accountId ?? row.found_account_id;
  const { sessionId } = query;
  const idleMs = row.session_idle_ms ?? 0;
  const signedOut = sessionId && (!row.session_live || hasOutlived(settings, row.session_age_ms ?? 0, idleMs));
  const status = signedOut ? null : row.account_status;
  const secondFactor = row.second_factor === true;
  const signOn = Boolean(row.sso_tenant_id);
  const ceiling = ceilingOf(row.sso_tenant_id);
  const superAdmin = settings.administration && row.super_admin === true && !ceiling;
  const withheld = superAdmin && settings.superAdminSecondFactor && sessionId !== undefined && !secondFactor;
  const facts: Facts = {
    model,
    account: accountId && status ? { id: accountId, status, superAdmin: superAdmin && !withheld } : undefined,
    session:
      accountId && sessionId && status
        ? { accountId, sessionId, signOn, secondFactor, ceiling, superAdminWithheld: withheld, idleMs }
        : undefined,
    apiKey:
      row.key_id && row.key_tenant_id
        ? {
            id: row.key_id,
            tenantId: row.key_tenant_id,
            permissions: row.permissions ?? [],
            confined: row.key_confined !== false,
          }
        : undefined,
    tenant: row.tenant_id
      ? {
          id: row.tenant_id,
          requestsPerMinute: row.requests_per_minute ?? undefined,
          archived: row.archived !== false,
          ownerOnlyMemberChanges: row.owner_only !== false,
          requireSecondFactor: row.require_second_factor === true,
          ssoRequired: row.sso_required === true,
        }
      : undefined,
    role: row.role ? roleOf(model, row.role, row.permissions) : undefined,
    groupRoles: row.group_roles?.map((held) => toHeldRole(model, held)),
    resource:
      query.resource &&
      (row.visibility
        ? { visibility: row.visibility, relations: row.relations?.map(toRelation) ?? [] }
        : "unregistered"),
  };
  return withinCeiling(facts, ceiling);
}

function toHeldRole(model: Model, [key, customPermissions, id, name]: GroupRoleRow): HeldRole {
  return { role: roleOf(model, key, customPermissions), group: { id, name } };
}

function toRelation([kind, level, until, groupId, groupName, ancestorType, ancestorId]: RelationRow): Relation {
  return {
    kind,
    level,
    until: until ? Date.parse(until) : undefined,
    group: groupId ? { id: groupId, name: groupName ?? "" } : undefined,
    ancestor: ancestorType && ancestorId ? { type: ancestorType, id: ancestorId } : undefined,
  };
}

/** The facts of a check as a transaction sees them, in the order asked. */
export async function readManyFacts(settings: Settings, tx: Transaction, queries: FactsQuery[]): Promise<Facts[]> {
  const rows = await tx.query<FactsRow>(factsStatement(settings, queries, []));
  const byOrdinal = new Map(rows.map((row) => [row.ordinal, row]));
  const model = toModel(byOrdinal.get(1)?.model);
  return queries.map((query, index) => toFacts(settings, model, query, byOrdinal.get(index + 1)));
}

export async function readFacts(settings: Settings, tx: Transaction, query: FactsQuery): Promise<Facts> {
  return onlyFacts(await readManyFacts(settings, tx, [query]));
}
