// `tenantry/client`. It imports nothing of the server.
export * from "../../gen/tenantry/v1/account_pb.js";
export * from "../../gen/tenantry/v1/account_service_pb.js";
export * from "../../gen/tenantry/v1/admin_service_pb.js";
export * from "../../gen/tenantry/v1/errors_pb.js";
export * from "../../gen/tenantry/v1/event_pb.js";
export * from "../../gen/tenantry/v1/event_service_pb.js";
export * from "../../gen/tenantry/v1/permission_pb.js";
export * from "../../gen/tenantry/v1/permission_service_pb.js";
export * from "../../gen/tenantry/v1/tenant_pb.js";
export * from "../../gen/tenantry/v1/tenant_service_pb.js";
export { type Check, toSubject, type Who } from "./check.js";
export { badFieldsOf, type Reason, reasonOf, retryAfterMsOf } from "./errors.js";
export { type Caller, callerOf, type RequestRule, type Rule, type Rules, requirePermissions } from "./interceptor.js";
export { DeniedError } from "./require.js";
export { createTenantry, type Tenantry, type TenantryOptions } from "./tenantry.js";
export type { WatchOptions } from "./watch.js";
