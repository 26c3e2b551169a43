import type { AccountService } from "../../gen/tenantry/v1/account_service_pb.js";
import type { Handlers } from "../rpc/handler.js";
import { logout } from "./logout.js";
import { refreshSession } from "./refresh-session.js";

export const sessionHandlers: Handlers<typeof AccountService> = {
  refreshSession,
  logout,
};
