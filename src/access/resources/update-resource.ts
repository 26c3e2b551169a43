import { isDeepStrictEqual } from "node:util";
import type { JsonObject } from "@bufbuild/protobuf";
import type {
  UpdateResourceRequest,
  UpdateResourceResponseSchema,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { storedName } from "../../core/calls/wire-values.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Reply } from "../../platform/reply.js";
import { notAMember } from "../../workspaces/members/rules.js";
import type { AccessContext } from "../context.js";
import type { ResourceRow } from "../entities.js";
import { changeResource } from "./access.js";
import { creatorsAmong } from "./insert-resources.js";
import { creatorIdOf, resourceMessage, VISIBILITIES } from "./messages.js";
import { flipsInheritance, parentIn, parentOf, requireRoomUnder } from "./tree.js";

export function updateResource(
  app: AccessContext,
  call: Call,
  request: UpdateResourceRequest,
): Promise<Reply<typeof UpdateResourceResponseSchema>> {
  const { creatorId, inherit, teamLevel } = request;
  const visibility = storedName(VISIBILITIES, request.visibility);
  const reshapes = (resource: ResourceRow): boolean =>
    request.parent !== undefined ||
    inherit !== undefined ||
    flipsInheritance(resource, visibility ? { visibility } : {});

  return changeResource(app, call, request, { action: "share", reshapes }, async (tx, { resource, model, type }) => {
    const { tenantId, id } = resource;
    const old = eventFields(resource);
    const changes: Partial<ResourceRow> = {
      ...(visibility && { visibility }),
      ...(inherit !== undefined && { inherit }),
      ...(teamLevel !== undefined && { teamLevel: model.level("team_level", type, teamLevel) }),
    };
    if (creatorId !== undefined && creatorId !== creatorIdOf(resource)) {
      const creator = (await creatorsAmong(tx, tenantId, [creatorId])).get(creatorId);
      if (!creator) throw notAMember("creator_id");
      Object.assign(changes, creator);
    }
    if (request.parent) {
      const parent = parentIn(request.parent, type);
      if (parent && !isDeepStrictEqual(parent, old.parent)) await requireRoomUnder(tx, resource, parent);
      Object.assign(changes, { parentType: parent?.type ?? null, parentId: parent?.id ?? null });
    }
    const now = eventFields(Object.assign(resource, changes));
    const changed = Object.keys(now).filter((name) => !isDeepStrictEqual(old[name], now[name]));
    if (changed.length > 0) {
      const pick = (all: JsonObject): JsonObject =>
        Object.fromEntries(changed.map((name) => [name, all[name] ?? null]));
      recordEvent(tx, {
        type: "resource.updated",
        tenantId,
        target: [type.name, id],
        before: pick(old),
        after: pick(now),
      });
      await tx.em.flush();
    }
    return { resource: resourceMessage(resource) };
  });
}

/** The fields of a resource that appear in its events. */
function eventFields(resource: ResourceRow): JsonObject {
  const { visibility, inherit, teamLevel } = resource;
  const parent = parentOf(resource) ?? null;
  return { creator_id: creatorIdOf(resource), visibility, team_level: teamLevel ?? "", parent, inherit };
}
