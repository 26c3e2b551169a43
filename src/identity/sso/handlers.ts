import type { SsoService } from "../../../gen/tenantry/v1/sso_service_pb.js";
import type { Handlers } from "../../core/calls/handler.js";
import type { IdentityContext } from "../context.js";
import { completeSsoLogin, startSsoLogin } from "./login.js";
import {
  createSsoConnection,
  deleteSsoConnection,
  listSsoConnections,
  relinkSsoMember,
  setSsoRequired,
} from "./manage-connections.js";
import { completeSsoTest, startSsoTest } from "./test-connection.js";
import { updateSsoConnection } from "./update-connection.js";

export const ssoHandlers: Handlers<typeof SsoService, IdentityContext> = {
  startSsoLogin,
  completeSsoLogin,
  createSsoConnection,
  updateSsoConnection,
  listSsoConnections,
  deleteSsoConnection,
  startSsoTest,
  completeSsoTest,
  setSsoRequired,
  relinkSsoMember,
};
