import type {
  ListSubjectPermissionsRequest,
  ListSubjectPermissionsResponseSchema,
} from "../../gen/tenantry/v1/permission_service_pb.js";
import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { PERMISSIONS } from "./catalog.js";
import { whoAndWhere } from "./check-permission.js";
import { decide, isAllowed } from "./decide.js";
import { resolveSubject } from "./subject.js";

export async function listSubjectPermissions(
  app: App,
  call: Call,
  { subject, tenantId }: ListSubjectPermissionsRequest,
): Promise<Reply<typeof ListSubjectPermissionsResponseSchema>> {
  const query = { ...(await resolveSubject(app, call, subject)), tenantId: tenantId || undefined };
  const facts = await app.facts.load(query, call.deadline);
  return {
    permissions: PERMISSIONS.filter((permission) => isAllowed(decide(permission, facts))),
    ...whoAndWhere(tenantId, facts),
  };
}
