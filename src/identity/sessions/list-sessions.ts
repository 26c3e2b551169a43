import { z } from "zod";
import type { SessionSchema } from "../../../gen/tenantry/v1/account_pb.js";
import type { ListSessionsRequest, ListSessionsResponseSchema } from "../../../gen/tenantry/v1/account_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import type { Reply } from "../../platform/reply.js";
import type { IdentityContext } from "../context.js";
import { SessionEntity, type SessionRow } from "./entities.js";
import { liveSessions } from "./lifetime.js";

const KEY = z.tuple([keyPart.time, keyPart.uuid]);

export async function listSessions(
  app: IdentityContext,
  call: Call,
  request: ListSessionsRequest,
): Promise<Reply<typeof ListSessionsResponseSchema>> {
  const page = pageOf(request, KEY);
  const older = page.after && {
    $or: [{ createdAt: { $lt: page.after[0] } }, { createdAt: page.after[0], id: { $lt: page.after[1] } }],
  };
  const found = await app.db.transaction(call, (tx) =>
    tx.em.find(
      SessionEntity,
      { accountId: call.account.id, ...liveSessions(app.settings, tx.now), ...older },
      { orderBy: { createdAt: "desc", id: "desc" }, limit: page.limit, disableIdentityMap: true },
    ),
  );
  const { rows, nextPageToken } = page.finish(found, ({ createdAt, id }) => [createdAt, id]);
  return { sessions: rows.map((session) => sessionMessage(call, session)), nextPageToken };
}

export function sessionMessage(call: Call, session: SessionRow): Reply<typeof SessionSchema> {
  return {
    id: session.id,
    current: session.id === call.credential.sessionId,
    ip: session.ip,
    userAgent: session.userAgent,
    secondFactor: session.secondFactor,
    ssoTenantId: session.ssoTenantId ?? "",
    expiresAt: timestampOf(session.expiresAt),
    createdAt: timestampOf(session.createdAt),
    updatedAt: timestampOf(session.updatedAt),
  };
}
