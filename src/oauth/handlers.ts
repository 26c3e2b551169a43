import type { AccountService } from "../../gen/tenantry/v1/account_service_pb.js";
import type { Handlers } from "../rpc/handler.js";

export const oauthHandlers: Handlers<typeof AccountService> = {};
