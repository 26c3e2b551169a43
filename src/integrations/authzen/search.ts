import { create } from "@bufbuild/protobuf";
import sql from "sql-template-tag";
import {
  ListAccessibleResourcesRequestSchema,
  ListResourceAccountsRequestSchema,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import { listAccessibleResources, listResourceAccounts } from "../../access/checks/lists.js";
import { isUuid } from "../../core/calls/formats.js";
import { keyPart, MAX_PAGE_SIZE, pageOf } from "../../core/calls/paging.js";
import { invalidField, isInvalidField, reasonOf } from "../../platform/failure.js";
import { hashToken } from "../../platform/secrets/random.js";
import { type Facts, onlyFacts } from "../../policy/facts.js";
import { typeNameOf } from "../../policy/permissions.js";
import type { IntegrationsContext } from "../context.js";
import { type Asking, check, factsFor } from "./ask.js";
import type { Result } from "./evaluate.js";
import { type Fields, type Named, optionalObjectAt, readNamed, textAt } from "./read-request.js";

const MARK_LENGTH = 12;

interface Search {
  app: IntegrationsContext;
  asking: Asking;
  named: Named;
  facts: Facts;
  page: { pageSize: number; pageToken: string };
}

interface Found {
  results: object[];
  nextPageToken?: string | undefined;
}

const NOTHING: Found = { results: [] };
const FINDERS = { subject: findSubjects, resource: findResources, action: findActions };

export async function search(
  app: IntegrationsContext,
  sought: keyof typeof FINDERS,
  asking: Asking,
  request: Fields,
): Promise<Result> {
  const named = readNamed(request, sought);
  // A page token starts with a mark of its search. Used in another search, it would silently skip results.
  const mark = hashToken(JSON.stringify([asking.tenantId, sought, named])).slice(0, MARK_LENGTH);
  const page = readPage(request, mark);
  const facts = onlyFacts(await factsFor(asking, [named]));
  const { results, nextPageToken } = named ? await FINDERS[sought]({ app, asking, named, facts, page }) : NOTHING;
  return { json: { page: { next_token: nextPageToken ? mark + nextPageToken : "" }, results } };
}

function readPage(request: Fields, mark: string): Search["page"] {
  const page = optionalObjectAt("page", request.page);
  const limit = page?.limit ?? 0;
  if (typeof limit !== "number" || !Number.isInteger(limit) || limit < 0) {
    throw invalidField("page.limit", "must be a whole number from 0");
  }
  // Clients of AuthZEN's drafts send the token back as `next_token`.
  const token = textAt("page.token", page?.token ?? page?.next_token ?? "");
  if (token && !token.startsWith(mark)) throw invalidField("page.token", "must be the next_token of the same search");
  return { pageSize: Math.min(limit, MAX_PAGE_SIZE), pageToken: token.slice(MARK_LENGTH) };
}

/**
 * Returns whether the model has the permission. Throws for a permission on the workspace itself, since a search covers
 * only the resources in a workspace.
 */
function isListed({ named, facts }: Search): boolean {
  const permission = facts.model.permissions.get(named.permission);
  if (!permission || permission.type) return permission !== undefined;
  throw invalidField("resource.type", `must be a resource type, and ${permission.name} is about the workspace itself`);
}

function noneIfUnknown(error: unknown): undefined {
  if (reasonOf(error) !== "RESOURCE_NOT_FOUND" && reasonOf(error) !== "UNKNOWN_PERMISSION") throw error;
}

async function findResources(search: Search): Promise<Found> {
  const { app, asking, named, facts, page } = search;
  if (!isListed(search) || !facts.account) return NOTHING;
  const request = create(ListAccessibleResourcesRequestSchema, {
    subject: { kind: { case: "accountId", value: facts.account.id } },
    tenantId: asking.tenantId,
    permission: named.permission,
    ...page,
  });
  const listed = await listAccessibleResources(app, asking.call, request).catch(noneIfUnknown);
  const results = (listed?.resourceIds ?? []).map((id) => ({ type: named.type, id }));
  return { results, nextPageToken: listed?.nextPageToken };
}

async function findSubjects(search: Search): Promise<Found> {
  const { app, asking, named, page } = search;
  if (!isListed(search)) return NOTHING;
  const { permission, resourceId } = named;
  if (!resourceId) throw invalidField("resource.id", `must name one ${named.type}`);
  const request = create(ListResourceAccountsRequestSchema, {
    tenantId: asking.tenantId,
    permission,
    resourceId,
    ...page,
  });
  const listed = await listResourceAccounts(app, asking.call, request).catch(noneIfUnknown);
  const ids = await userIdsOf(search, listed?.accountIds ?? []);
  return { results: ids.map((id) => ({ type: "user", id })), nextPageToken: listed?.nextPageToken };
}

/**
 * Returns each account's external id, or its account id if it has none. An external id that is also an account's id
 * would name that account, so it is not used.
 */
async function userIdsOf({ app, asking: { call } }: Search, accountIds: string[]): Promise<string[]> {
  if (accountIds.length === 0) return [];
  const rows = await app.db.read<{ id: string; external_id: string }>(
    call,
    sql`select id, external_id from accounts where id = any(${accountIds}::uuid[]) and external_id is not null`,
  );
  const uuids = rows.map((row) => row.external_id).filter(isUuid);
  const taken =
    uuids.length === 0
      ? []
      : await app.db.read<{ id: string }>(call, sql`select id from accounts where id = any(${uuids}::uuid[])`);
  const takenIds = new Set(taken.map(({ id }) => id));
  const usable = rows.filter((row) => !takenIds.has(row.external_id.toLowerCase()));
  const externalIds = new Map(usable.map((row) => [row.id, row.external_id]));
  return accountIds.map((id) => externalIds.get(id) ?? id);
}

async function findActions({ asking, named, facts, page: asked }: Search): Promise<Found> {
  const page = pageOf(asked, keyPart.text);
  function isAllowed(permission: string): boolean {
    try {
      return check(asking.tenantId, { ...named, permission }, facts)?.allowed === true;
    } catch (error) {
      if (isInvalidField(error)) return false;
      throw error;
    }
  }
  const actions = [...facts.model.permissions.values()]
    .filter(({ name, action }) => typeNameOf(name) === named.type && action > (page.after ?? "") && isAllowed(name))
    .map(({ action }) => action)
    .sort();
  const { rows, nextPageToken } = page.finish(actions, (action) => action);
  return { results: rows.map((name) => ({ name })), nextPageToken };
}
