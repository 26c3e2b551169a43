import { timestampFromDate } from "@bufbuild/protobuf/wkt";
import type { TokensSchema } from "../../../gen/tenantry/v1/account_pb.js";
import type { Call } from "../../core/calls/call.js";
import type { Transaction } from "../../platform/db/transaction.js";
import type { Reply } from "../../platform/reply.js";
import { hashToken, randomToken } from "../../platform/secrets/random.js";
import { ceilingOf } from "../../policy/session-rules.js";
import { type CurrentTenant, findCurrentTenant } from "../../workspaces/tenants/current-tenant.js";
import type { IdentityContext } from "../context.js";
import { setSessionCookies } from "./cookies.js";
import { RefreshTokenEntity, type SessionRow } from "./entities.js";
import { limitSignOnSession } from "./lifetime.js";

export interface Issued {
  session: SessionRow;
  current: CurrentTenant | undefined;
  access: { token: string; expiresAt: Date };
  refreshToken: string;
}

export function storeRefreshToken(tx: Transaction, sessionId: string, token: string): void {
  tx.em.create(RefreshTokenEntity, { tokenHash: hashToken(token), sessionId, successorSalt: randomToken() });
}

export async function issueTokens(
  app: IdentityContext,
  tx: Transaction,
  session: SessionRow,
  refreshToken: string,
): Promise<Issued> {
  await limitSignOnSession(tx, session);
  const current = await findCurrentTenant(tx, session.accountId, ceilingOf(session.ssoTenantId));
  const access = await app.accessTokens.sign(tx, {
    accountId: session.accountId,
    sessionId: session.id,
    signedInAt: session.createdAt,
    endsAt: session.endsAt,
    tenantId: current?.tenant.id,
    role: current?.role,
  });
  return { session, current, access, refreshToken };
}

/**
 * Puts the tokens in the response, after the commit. With cookies the tokens stay out of the body, where a script
 * could read them.
 */
export function deliverTokens(
  app: IdentityContext,
  call: Call,
  issued: Issued,
  useCookies: boolean,
): Reply<typeof TokensSchema> {
  const { session, access, refreshToken } = issued;
  const times = {
    accessTokenExpiresAt: timestampFromDate(access.expiresAt),
    refreshTokenExpiresAt: timestampFromDate(session.expiresAt),
  };
  if (!useCookies) return { ...times, accessToken: access.token, refreshToken };
  const expires = session.rememberMe ? session.expiresAt : undefined;
  const cookies = { sessionId: session.id, accessToken: access.token, refreshToken, expires };
  return { ...times, csrfToken: setSessionCookies(app, call, cookies) };
}
