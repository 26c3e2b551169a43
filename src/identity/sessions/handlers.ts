import type { AccountService } from "../../../gen/tenantry/v1/account_service_pb.js";
import { type Adapter, type Operation, operationName, refuseInText, urlOf } from "../../core/calls/adapter.js";
import type { Handlers } from "../../core/calls/handler.js";
import type { IdentityContext } from "../context.js";
import { logout, revokeAllSessions, revokeSession } from "./end-sessions.js";
import { listSessions } from "./list-sessions.js";
import { refreshSession } from "./refresh-session.js";

export const sessionHandlers: Handlers<typeof AccountService, IdentityContext> = {
  refreshSession,
  logout,
  listSessions,
  revokeSession,
  revokeAllSessions,
};

const PATH = "/.well-known/jwks.json";

export function jwksAdapter(app: IdentityContext): Adapter {
  const getKeys: Operation = {
    method: operationName("Jwks", "GetKeys"),
    lane: "commands",
    httpMethods: ["GET", "HEAD"],
    async answer() {
      const keys = await app.accessTokens.publicKeys.list();
      // A new key signs at once, so a proxy must not answer a verifier's refetch with the old set.
      const headers = { "content-type": "application/json", "cache-control": "no-cache" };
      return { status: 200, headers, body: JSON.stringify({ keys }) };
    },
    refuse: refuseInText,
  };
  return { prefix: PATH, find: (target) => (urlOf(target).pathname === PATH ? getKeys : undefined) };
}
