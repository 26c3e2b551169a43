import { isDeepStrictEqual } from "node:util";
import { timestampDate } from "@bufbuild/protobuf/wkt";
import sql from "sql-template-tag";
import type { Grant } from "../../../gen/tenantry/v1/permission_pb.js";
import type { GrantAccessRequest, GrantAccessResponseSchema } from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { invalidField } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { groupsAmong, notAGroup } from "../../workspaces/groups/store.js";
import { membersAmong, notAMember } from "../../workspaces/members/rules.js";
import type { AccessContext } from "../context.js";
import { changeResource, type LockedResource } from "./access.js";
import { GRANT_COLUMNS, type GrantRow, granteeIn, grantJson, liveGrants, putGrants } from "./grants.js";
import { resourceMessage } from "./messages.js";
import { dropDormantGrants, inheritAfterSharing, refuseSelfGrant, requireWithinSharer } from "./sharing-rules.js";

export function grantAccess(
  app: AccessContext,
  call: Call,
  request: GrantAccessRequest,
): Promise<Reply<typeof GrantAccessResponseSchema>> {
  const ids = request.grants.map((grant, index) => granteeIn(`grants[${index}]`, grant));
  const repeated = ids.findIndex((id, index) => ids.indexOf(id) < index);
  if (repeated >= 0) throw invalidField(`grants[${repeated}]`, "names a member or group that an earlier item names");

  return changeResource(app, call, request, { action: "share" }, async (tx, locked) => {
    const { resource } = locked;
    const { tenantId, type, id, visibility } = resource;
    const grants = await checkedGrants(tx, locked, request.grants);
    const opens = visibility === "only_me";
    const inherit = inheritAfterSharing(resource, "partial_members");
    const detaches = inherit !== resource.inherit;

    const earlier = opens
      ? await dropDormantGrants(tx, resource, [])
      : await tx.query<GrantRow>(
          sql`select ${GRANT_COLUMNS} ${liveGrants(resource, tx.now)} and grantee_id = any(${ids}) order by grantee_id`,
        );
    const byHolder = new Map(opens ? [] : earlier.map((grant) => [grant.account_id ?? grant.group_id, grant]));
    const changed = grants.filter((grant, index) => !isDeepStrictEqual(grant, { ...byHolder.get(ids[index] ?? "") }));
    if (changed.length === 0) return { resource: resourceMessage(resource) };

    await refuseSelfGrant(tx, locked, changed);
    await putGrants(tx, resource, changed);
    tx.em.assign(resource, { visibility: opens ? "partial_members" : visibility, inherit, updatedAt: tx.now });
    const replaced = opens
      ? earlier
      : changed.flatMap((grant) => byHolder.get(grant.account_id ?? grant.group_id) ?? []);
    recordEvent(tx, {
      type: "resource.access_granted",
      tenantId,
      target: [type, id],
      before: { grants: replaced.map(grantJson), ...(opens && { visibility }), ...(detaches && { inherit: true }) },
      after: {
        grants: changed.map(grantJson),
        ...(opens && { visibility: resource.visibility }),
        ...(detaches && { inherit }),
      },
    });
    await tx.em.flush();
    return { resource: resourceMessage(resource) };
  });
}

async function checkedGrants(tx: Transaction, locked: LockedResource, asked: Grant[]): Promise<GrantRow[]> {
  const { resource, model, type } = locked;
  const named = (ids: string[]): string[] => ids.filter(Boolean);
  const members = await membersAmong(tx, resource.tenantId, named(asked.map(({ accountId }) => accountId)));
  const groups = await groupsAmong(tx, resource.tenantId, named(asked.map(({ groupId }) => groupId)));
  // This maps each level to the time at which its longest grant ends. Infinity stands for a grant that never ends.
  const longest = new Map<string | null, number>();
  const grants = asked.map(({ accountId, groupId, ...grant }, index): GrantRow => {
    const field = `grants[${index}]`;
    if (accountId && !members.has(accountId)) throw notAMember(`${field}.account_id`);
    if (groupId && !groups.has(groupId)) throw notAGroup(`${field}.group_id`);
    const level = model.level(`${field}.level`, type, grant.level);
    const end = grant.expiresAt ? timestampDate(grant.expiresAt) : null;
    if (end && end <= tx.now) throw invalidField(`${field}.expires_at`, "must be in the future");
    longest.set(level, Math.max(longest.get(level) ?? 0, end?.getTime() ?? Number.POSITIVE_INFINITY));
    return { account_id: accountId || null, group_id: groupId || null, level, expires_at: end };
  });
  for (const [level, end] of longest) requireWithinSharer(locked, level, Number.isFinite(end) ? new Date(end) : null);
  return grants;
}
