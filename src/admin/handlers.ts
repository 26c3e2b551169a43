import type { AdminService } from "../../gen/tenantry/v1/admin_service_pb.js";
import type { Handlers } from "../rpc/handler.js";
import { createServiceKey } from "./create-service-key.js";

export const adminHandlers: Handlers<typeof AdminService> = {
  createServiceKey,
};
