import { isDeepStrictEqual } from "node:util";
import sql from "sql-template-tag";
import type {
  ShareResourceRequest,
  ShareResourceResponseSchema,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { storedName } from "../../core/calls/wire-values.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { membersAmong, notAMember } from "../../workspaces/members/rules.js";
import type { AccessContext } from "../context.js";
import type { ResourceRow } from "../entities.js";
import { changeResource, type ResourceKey } from "./access.js";
import { deleteGrants, etagOf, grantedAccounts, grantJson, putGrants } from "./grants.js";
import { resourceMessage, VISIBILITIES } from "./messages.js";
import {
  dropDormantGrants,
  inheritAfterSharing,
  needsNoGrant,
  refuseSelfGrant,
  requireWithinSharer,
} from "./sharing-rules.js";
import { flipsInheritance } from "./tree.js";

export function shareResource(
  app: AccessContext,
  call: Call,
  request: ShareResourceRequest,
): Promise<Reply<typeof ShareResourceResponseSchema>> {
  const { accountIds } = request;
  const visibility = storedName(VISIBILITIES, request.visibility);
  if (!visibility) throw invalidField("visibility", "is required");
  const setsGrants = visibility === "partial_members";
  if (!setsGrants && accountIds.length > 0) {
    throw invalidField("account_ids", "must be empty unless visibility is VISIBILITY_PARTIAL_MEMBERS");
  }
  const reshapes = (resource: ResourceRow): boolean =>
    flipsInheritance(resource, { visibility, inherit: inheritAfterSharing(resource, visibility, request.inherit) });

  return changeResource(app, call, request, { action: "share", reshapes }, async (tx, locked) => {
    const { resource, model, type, facts } = locked;
    const { tenantId, id } = resource;
    if (request.etag && request.etag !== (await readEtag(tx, resource))) {
      throw failure("ETAG_MISMATCH", "The resource's sharing has changed. Read it again with GetResource.");
    }
    const members = await membersAmong(tx, tenantId, accountIds);
    const outsider = accountIds.findIndex((accountId) => !members.has(accountId));
    if (outsider >= 0) throw notAMember(`account_ids[${outsider}]`);

    const opens = resource.visibility === "only_me" && visibility !== "only_me";
    const inherit = inheritAfterSharing(resource, visibility, request.inherit);
    const oldLevel = resource.teamLevel ?? null;
    const teamLevel = request.teamLevel === undefined ? oldLevel : model.level("team_level", type, request.teamLevel);
    const granted = new Set(setsGrants ? await readGrantedAccounts(tx, resource) : []);
    // Many sharing pages put the caller on the list. If the caller needs no grant, that entry is skipped and not
    // refused.
    const self = facts?.account?.id;
    if (self && !granted.has(self) && needsNoGrant(locked)) members.delete(self);
    const named = [...members].map((account_id) => ({ account_id, group_id: null, level: null, expires_at: null }));
    const added = named.filter(({ account_id }) => !granted.has(account_id));
    const woken = opens ? named.filter(({ account_id }) => granted.has(account_id)) : [];

    const opensToTeam = visibility === "all_team_members" && resource.visibility !== visibility;
    // A new team level is checked even while the resource is closed to the team, since a service may open it later.
    if (opensToTeam || teamLevel !== oldLevel) requireWithinSharer(locked, teamLevel, null, type.levels.size === 0);
    if (added.length > 0) requireWithinSharer(locked, null, null, type.levels.size === 0);
    // Dormant grants that count again, and the parent's grants, may be at any level. So the caller must hold every
    // level.
    const startsInheriting = inherit && (!resource.inherit || (opens && Boolean(resource.parentId)));
    if (woken.length > 0 || startsInheriting) requireWithinSharer(locked, null, null, true);
    await refuseSelfGrant(tx, locked, [...added, ...woken]);

    const state = (accounts: Set<string>, level: string | null, inheriting: boolean): object => ({
      ...(setsGrants && { account_ids: [...accounts].sort() }),
      ...(teamLevel !== oldLevel && { team_level: level ?? "" }),
      ...(inherit !== resource.inherit && { inherit: inheriting }),
    });
    const dropped = opens ? await dropDormantGrants(tx, resource, accountIds) : [];
    const before = {
      visibility: resource.visibility,
      ...state(granted, oldLevel, resource.inherit),
      ...(dropped.length > 0 && { grants: dropped.map(grantJson) }),
    };
    const after = { visibility, ...state(members, teamLevel, inherit) };
    if (!isDeepStrictEqual(before, after)) {
      if (setsGrants) {
        await deleteGrants(tx, resource, sql`account_id is not null and account_id <> all(${accountIds})`);
        await putGrants(tx, resource, added);
      }
      tx.em.assign(resource, { visibility, teamLevel, inherit, updatedAt: tx.now });
      recordEvent(tx, { type: "resource.shared", tenantId, target: [type.name, id], before, after });
    }
    const etag = await readEtag(tx, resource);
    return { resource: resourceMessage(resource), etag };
  });
}

async function readEtag(tx: Transaction, key: ResourceKey): Promise<string> {
  const [row] = await tx.query<{ etag: string }>(etagOf(key, tx.now));
  return row?.etag ?? "";
}

async function readGrantedAccounts(tx: Transaction, key: ResourceKey): Promise<string[]> {
  const rows = await tx.query<{ account_id: string }>(grantedAccounts(key, tx.now));
  return rows.map((row) => row.account_id);
}
