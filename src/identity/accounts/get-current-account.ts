import sql from "sql-template-tag";
import type { GetCurrentAccountResponseSchema } from "../../../gen/tenantry/v1/account_service_pb.js";
import { AccountEntity } from "../../core/account/entities.js";
import { accountMessage } from "../../core/account/messages.js";
import type { Call } from "../../core/calls/call.js";
import { credentialInvalid } from "../../core/calls/caller-failures.js";
import { type Packed, Projection } from "../../platform/db/projection.js";
import type { Reply } from "../../platform/reply.js";
import { TenantEntity } from "../../workspaces/tenants/entities.js";
import { shownToSession, tenantMessage } from "../../workspaces/tenants/messages.js";
import type { IdentityContext } from "../context.js";
import { SessionEntity } from "../sessions/entities.js";
import { sessionMessage } from "../sessions/list-sessions.js";

const ACCOUNT = Projection.of(AccountEntity, "a");
const SESSION = Projection.of(SessionEntity, "s");
const TENANT = Projection.of(TenantEntity, "t");

interface Row {
  account: Packed;
  session: Packed;
  tenant: Packed | null;
  role: string | null;
}

export async function getCurrentAccount(
  app: IdentityContext,
  call: Call,
): Promise<Reply<typeof GetCurrentAccountResponseSchema>> {
  const { accountId: id, sessionId } = call.credential;
  const [row] = await app.db.read<Row>(
    call,
    sql`select ${SESSION.column} as session, (select ${ACCOUNT.column} from accounts a where a.id = s.account_id) as account,
        (select ${TENANT.column} from tenants t where t.id = current.id) as tenant,
        (select role from memberships where tenant_id = current.id and account_id = s.account_id) as role
      from sessions s, coalesce(s.sso_tenant_id, current_tenant_id(${id})) current(id) where s.id = ${sessionId}`,
  );
  if (!row) throw credentialInvalid();
  return {
    account: accountMessage(ACCOUNT.unpack(row.account)),
    tenant: row.tenant ? await shownToSession(app, call, tenantMessage(TENANT.unpack(row.tenant))) : undefined,
    role: row.role ?? "",
    session: sessionMessage(call, SESSION.unpack(row.session)),
  };
}
