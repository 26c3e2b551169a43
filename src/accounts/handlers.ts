import type { AccountService } from "../../gen/tenantry/v1/account_service_pb.js";
import type { Handlers } from "../rpc/handler.js";
import { getFeatures } from "./features.js";
import { getCurrentAccount } from "./get-current-account.js";
import { login } from "./login.js";
import { setup } from "./setup.js";

export const accountHandlers: Handlers<typeof AccountService> = {
  getFeatures,
  setup,
  login,
  getCurrentAccount,
};
