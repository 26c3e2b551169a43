import type { AdminService } from "../../gen/tenantry/v1/admin_service_pb.js";
import type { Handlers } from "../core/calls/handler.js";
import { clearSecondFactors, liftLockout, revokeAccountSessions } from "./account-recovery.js";
import { explainPermission, getAccount, listAccountTenants, setAccountEmail, setAccountStatus } from "./accounts.js";
import type { AdminContext } from "./context.js";
import { createAccount } from "./create-account.js";
import { applyModel, getModel } from "./model/store.js";
import { listAddableAccounts, searchAccounts, searchEvents, searchTenants } from "./search.js";
import { createServiceKey, listServiceKeys, revokeServiceKey } from "./service-keys.js";
import { createSignupCodes, deprecateSignupCodes, listSignupCodes } from "./signup-codes.js";
import { listSystemRoles, setSystemRole } from "./system-roles.js";
import {
  addTenantMember,
  createTenantForAccount,
  dissolveArchivedTenant,
  listTenantMembers,
  removeTenantMember,
  restoreArchivedTenant,
  setTenantMemberRole,
} from "./tenants.js";

export const adminHandlers: Handlers<typeof AdminService, AdminContext> = {
  searchAccounts,
  getAccount,
  listAccountTenants,
  createAccount,
  setAccountStatus,
  listSystemRoles,
  setSystemRole,
  setAccountEmail,
  revokeAccountSessions,
  clearSecondFactors,
  liftLockout,
  searchTenants,
  createTenantForAccount,
  restoreArchivedTenant,
  dissolveArchivedTenant,
  listTenantMembers,
  listAddableAccounts,
  addTenantMember,
  setTenantMemberRole,
  removeTenantMember,
  searchEvents,
  explainPermission,
  applyModel,
  getModel,
  createSignupCodes,
  listSignupCodes,
  deprecateSignupCodes,
  createServiceKey,
  listServiceKeys,
  revokeServiceKey,
};
