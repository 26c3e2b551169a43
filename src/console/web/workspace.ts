import type { DecisionReason, Role } from "../../../gen/tenantry/v1/permission_pb.js";
import { type Tenant, TenantStatus } from "../../../gen/tenantry/v1/tenant_pb.js";
import { permissions, tenants } from "./api.js";

/** The one role that every model has. */
export const OWNER = "owner";
/** The largest page size that the API allows. One such page holds all the roles that a workspace can have. */
export const ALL = { pageSize: 1000 };

/** A workspace as the signed-in person may see and change it. Controls use it to decide whether to appear. */
export interface Workspace {
  tenantId: string;
  /** The workspace itself. It is undefined if the person lacks `tenant.view`. */
  tenant: Tenant | undefined;
  /** The reason why the person may not view the workspace, if they may not. */
  denial?: DecisionReason;
  selfId: string;
  /** The person's role. It is empty for a super admin who has not joined. */
  role: string;
  held: string[];
  roles: Role[];
  /** The roles that the person may hand out. */
  assignable: Role[];
}

export interface InWorkspace {
  workspace: Workspace;
}

export async function readWorkspace(tenantId: string, selfId: string): Promise<Workspace> {
  const answer = await permissions.listSubjectPermissions({ tenantId });
  const held = [...answer.permissions, ...answer.resourcePermissions];
  const bare = { tenantId, selfId, role: answer.role, held, tenant: undefined, roles: [], assignable: [] };
  if (!held.includes("tenant.view")) {
    return { ...bare, denial: (await permissions.checkPermission({ tenantId, permission: "tenant.view" })).reason };
  }
  const [{ tenant }, { roles }, outranked] = await Promise.all([
    tenants.getTenant({ tenantId }),
    permissions.listRoles({ tenantId, ...ALL }),
    tenants.getOutranked({ tenantId }),
  ]);
  return { ...bare, tenant, roles, assignable: roles.filter(({ key }) => outranked.roles.includes(key)) };
}

export function may({ held }: Workspace, permission: string): boolean {
  return held.includes(permission);
}

export function isArchived(tenant: Tenant | undefined): boolean {
  return tenant?.status === TenantStatus.ARCHIVE;
}

/** A path to one of the workspace's pages. */
export function pathIn({ tenantId }: { tenantId: string }, page: string): string {
  return `/w/${tenantId}/${page}`;
}
