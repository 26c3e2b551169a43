import { type DescMethod, type DescService, getOption, type Message } from "@bufbuild/protobuf";
import { type Access, access as accessOption } from "../../../gen/tenantry/v1/options_pb.js";
import { PermissionService } from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call, CallName } from "../../core/calls/call.js";
import type { Handlers } from "../../core/calls/handler.js";
import { SCOPES } from "../../core/calls/scopes.js";
import { type Validator, validatorFor } from "../../core/calls/validate.js";
import { DEFAULT_MODEL } from "../../policy/model/read-model.js";
import type { App } from "../app.js";

export interface Implementation {
  service: DescService;
  handlers: Readonly<Record<string, unknown>>;
}

export function implement<Service extends DescService>(
  service: Service,
  handlers: Handlers<Service, App>,
): Implementation {
  return { service, handlers };
}

/** One RPC, with all that its descriptor says read ahead of time. */
export interface Endpoint {
  method: DescMethod;
  /** `/tenantry.v1.Service/Method` */
  path: string;
  access: Access;
  /** Which limit on calls in flight it counts against. */
  lane: "checks" | "commands" | "streams";
  /** Whether its handler only reads, through `loadFacts`. A service key then needs no query of its own beforehand. */
  readsKeyWithFacts: boolean;
  validate: Validator;
  handle: (app: App, call: Call, request: Message) => unknown;
}

/** Throws for an RPC with no sound access rule or no handler, which stops the start. */
export function endpointsOf(implementations: Implementation[]): Endpoint[] {
  return implementations.flatMap(({ service, handlers }) =>
    service.methods.map((method) => {
      const access = accessOf(method);
      const handle = handlers[method.localName];
      if (typeof handle !== "function") throw new Error(`${method} has no handler.`);
      return {
        method,
        path: `/${service.typeName}/${method.name}`,
        access,
        lane: laneOf(method),
        readsKeyWithFacts: method === PermissionService.method.checkPermission,
        validate: validatorFor(method.input),
        handle: handle as Endpoint["handle"],
      };
    }),
  );
}

export function rpcName(method: CallName): string {
  return `${method.parent.name}/${method.name}`;
}

function laneOf(method: DescMethod): Endpoint["lane"] {
  const { checkPermission, batchCheckPermissions, spendAllowance } = PermissionService.method;
  if (method === checkPermission || method === batchCheckPermissions || method === spendAllowance) return "checks";
  return method.methodKind === "unary" ? "commands" : "streams";
}

function accessOf(method: DescMethod): Access {
  const access = getOption(method, accessOption);
  const { anyone, account, permission, scope, superAdmin } = access;
  if (!(anyone || account || permission || scope || superAdmin)) throw new Error(`${method} declares no access.`);
  if (permission && !(DEFAULT_MODEL.permissions.has(permission) && method.input.field.tenantId)) {
    throw new Error(`${method} declares a permission that is unknown, or has no tenant_id to check it in.`);
  }
  if (scope && !SCOPES.some((known) => known === scope)) throw new Error(`${method} declares an unknown scope.`);
  return access;
}
