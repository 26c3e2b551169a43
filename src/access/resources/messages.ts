import { timestampFromDate } from "@bufbuild/protobuf/wkt";
import {
  type GrantSchema,
  type ResourceSchema,
  Visibility as WireVisibility,
} from "../../../gen/tenantry/v1/permission_pb.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import type { Reply } from "../../platform/reply.js";
import type { Visibility } from "../../policy/model/definition.js";
import type { ResourceRow } from "../entities.js";
import type { GrantRow } from "./grants.js";
import { parentOf } from "./tree.js";

export const VISIBILITIES: Record<Visibility, WireVisibility> = {
  only_me: WireVisibility.ONLY_ME,
  partial_members: WireVisibility.PARTIAL_MEMBERS,
  all_team_members: WireVisibility.ALL_TEAM_MEMBERS,
};

export function creatorIdOf({ creatorId, creatorKeyId }: ResourceRow): string {
  return creatorId ?? creatorKeyId ?? "";
}

export function resourceMessage(resource: ResourceRow): Reply<typeof ResourceSchema> {
  const { tenantId, type, id, visibility, inherit, createdAt, updatedAt } = resource;
  return {
    tenantId,
    type,
    id,
    creatorId: creatorIdOf(resource),
    createdByApiKey: Boolean(resource.creatorKeyId),
    visibility: VISIBILITIES[visibility],
    teamLevel: resource.teamLevel ?? "",
    parent: parentOf(resource),
    inherit,
    createdAt: timestampFromDate(createdAt),
    updatedAt: timestampFromDate(updatedAt),
  };
}

export function grantMessage(grant: GrantRow): Reply<typeof GrantSchema> {
  return {
    accountId: grant.account_id ?? "",
    groupId: grant.group_id ?? "",
    level: grant.level ?? "",
    expiresAt: timestampOf(grant.expires_at),
  };
}
