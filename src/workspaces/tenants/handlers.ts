import type { TenantService } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Handlers } from "../../core/calls/handler.js";
import type { WorkspacesContext } from "../context.js";
import { archiveTenant, restoreTenant } from "./archive-tenant.js";
import { ownerProofHandlers } from "./as-owner.js";
import { createTenant } from "./create-tenant.js";
import { dissolveTenant } from "./dissolve-tenant.js";
import { getTenant, listTenants } from "./list-tenants.js";
import { setTenantPlan } from "./set-tenant-plan.js";
import { switchTenant } from "./switch-tenant.js";
import { updateTenant } from "./update-tenant.js";

export const tenantHandlers: Handlers<typeof TenantService, WorkspacesContext> = {
  createTenant,
  getTenant,
  listTenants,
  switchTenant,
  updateTenant,
  archiveTenant,
  restoreTenant,
  dissolveTenant,
  setTenantPlan,
  ...ownerProofHandlers,
};
