import { isDeepStrictEqual } from "node:util";
import sql, { type Sql } from "sql-template-tag";
import type {
  ListAccessibleResourcesRequest,
  ListAccessibleResourcesResponseSchema,
  ListResourceAccountsRequest,
  ListResourceAccountsResponseSchema,
  ListSubjectPermissionsRequest,
  ListSubjectPermissionsResponseSchema,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { resourceNotFound } from "../../core/calls/guard.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import type { Database } from "../../platform/db/database.js";
import type { Origin } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { allows } from "../../policy/decide.js";
import type { Facts } from "../../policy/facts.js";
import type { FactsRow } from "../../policy/facts-function.js";
import { factsStatement, toFacts } from "../../policy/facts-query.js";
import { accountIdsSql, type CommonFacts, commonFactsSql } from "../../policy/list-accounts.js";
import { NO_IDS, resourceIdsSql } from "../../policy/list-resources.js";
import { toModel } from "../../policy/model/current-model.js";
import { typeNameOf } from "../../policy/permissions.js";
import type { AccessContext } from "../context.js";
import { authorizeResource } from "../resources/access.js";
import { whoAndWhere } from "./check-permission.js";
import { resolveSubject } from "./subject.js";

const MAX_ATTEMPTS = 5;

export async function listSubjectPermissions(
  app: AccessContext,
  call: Call,
  { subject, tenantId }: ListSubjectPermissionsRequest,
): Promise<Reply<typeof ListSubjectPermissionsResponseSchema>> {
  const query = { ...(await resolveSubject(app, call, subject)), tenantId: tenantId || undefined };
  const facts = await app.facts.load(query, call.deadline);
  const held = [...facts.model.permissions.values()].filter((permission) => allows(permission, facts));
  return {
    permissions: held.flatMap(({ name, needsResource }) => (needsResource ? [] : name)),
    resourcePermissions: held.flatMap(({ name, needsResource }) => (needsResource ? name : [])),
    ...whoAndWhere(tenantId, facts),
  };
}

export async function listAccessibleResources(
  app: AccessContext,
  call: Call,
  request: ListAccessibleResourcesRequest,
): Promise<Reply<typeof ListAccessibleResourcesResponseSchema>> {
  const page = pageOf(request, keyPart.text);
  const query = { ...(await resolveSubject(app, call, request.subject)), tenantId: request.tenantId || undefined };
  const now = new Date();
  const pageFor = (facts: Facts): Sql =>
    resourceIdsSql(facts.model.resourcePermission("permission", request.permission), facts, page, now);
  const ids = await readConsistentPage<FactsRow>(
    app.db,
    call,
    factsStatement(app.settings, [query], []),
    (row) => pageFor(toFacts(app.settings, toModel(row?.model), query, row)),
    // The first read of the facts goes through the loader, so it shares a database query with other calls.
    pageFor(await app.facts.load(query, call.deadline)),
  );
  const { rows, nextPageToken } = page.finish(ids, (id) => id);
  return { resourceIds: rows, nextPageToken };
}

export async function listResourceAccounts(
  app: AccessContext,
  call: Call,
  request: ListResourceAccountsRequest,
): Promise<Reply<typeof ListResourceAccountsResponseSchema>> {
  const target = { tenantId: request.tenantId, type: typeNameOf(request.permission), id: request.resourceId };
  if (call.caller.type === "account") {
    (await app.facts.load({}, call.deadline)).model.resourcePermission("permission", request.permission);
    await authorizeResource(app, call, target, "share");
  }
  const page = pageOf(request, keyPart.uuid);
  const now = new Date();
  const ids = await readConsistentPage<CommonFacts>(app.db, call, commonFactsSql(target, now), (facts) => {
    const permission = toModel(facts?.model).resourcePermission("permission", request.permission);
    if (!facts?.visibility) throw resourceNotFound();
    return accountIdsSql(permission, target, facts, page, now);
  });
  const { rows, nextPageToken } = page.finish(ids, (id) => id);
  return { accountIds: rows, nextPageToken };
}

/**
 * Reads a page of ids whose query depends on facts. The facts are read again in the page's own statement, and the
 * page counts only if they still lead to the same query. So both come from one snapshot, with no lock taken.
 * `page` is the query to try first.
 */
async function readConsistentPage<Row>(
  db: Database,
  origin: Origin,
  facts: Sql,
  pageFor: (row: Row | undefined) => Sql,
  page: Sql = NO_IDS,
): Promise<string[]> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const [row] = await db.read<Row & { page: string[] }>(
      origin,
      sql`select facts.*, to_json(array(${page})) as page from (${facts}) facts`,
    );
    const wanted = pageFor(row);
    if (isDeepStrictEqual(wanted, page)) return row?.page ?? [];
    page = wanted;
  }
  throw failure("OVERLOADED", "Permissions kept changing while the list was read. Retry shortly.", {
    retryAfterMs: 100,
  });
}
