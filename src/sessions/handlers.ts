import type { AccountService } from "../../gen/tenantry/v1/account_service_pb.js";
import type { Handlers } from "../rpc/handler.js";
import { listSessions } from "./list-sessions.js";
import { logout } from "./logout.js";
import { refreshSession } from "./refresh-session.js";
import { revokeSession } from "./revoke-session.js";

export const sessionHandlers: Handlers<typeof AccountService> = {
  refreshSession,
  logout,
  listSessions,
  revokeSession,
};
