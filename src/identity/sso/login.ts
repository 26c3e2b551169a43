import sql from "sql-template-tag";
import type {
  CompleteSsoLoginRequest,
  CompleteSsoLoginResponseSchema,
  StartSsoLoginRequest,
} from "../../../gen/tenantry/v1/sso_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import type { Reply } from "../../platform/reply.js";
import { domainOf } from "../../platform/text/email.js";
import type { IdentityContext } from "../context.js";
import type { Started } from "../providers/start-flow.js";
import { loginResponse, signIn } from "../sessions/sign-in.js";
import { accountOf, arrivalOf } from "./admission.js";
import { SsoConnectionEntity } from "./entities.js";
import type { Assertion } from "./protocol.js";
import { beginSignIn, personOf, refuse, takeSsoFlow } from "./round-trip.js";
import { noSignOn } from "./rules.js";

export async function startSsoLogin(app: IdentityContext, call: Call, request: StartSsoLoginRequest): Promise<Started> {
  const { email, returnUrl, useCookies, rememberMe } = request;
  const connection = await app.db.transaction(call, async (tx) => {
    const [found] = await tx.query<{ id: string }>(sql`select c.id from domains d
        join tenants t on t.id = d.tenant_id and t.sso_allowed join sso_connections c on c.tenant_id = t.id and c.enabled
      where d.name = ${domainOf(email)} and d.verified_at is not null`);
    return found && (await tx.em.findOne(SsoConnectionEntity, found.id));
  });
  if (!connection) throw noSignOn();
  return await beginSignIn(app, call, connection, returnUrl, { useCookies, rememberMe });
}

export async function completeSsoLogin(
  app: IdentityContext,
  call: Call,
  request: CompleteSsoLoginRequest,
): Promise<Reply<typeof CompleteSsoLoginResponseSchema>> {
  const returned = await takeSsoFlow(app, call, request, null);
  const { id, tenantId, issuer, clientId } = returned.connection;
  const refused = (person?: Assertion) => (error: unknown) => refuse(app, call, returned.connection, error, person);
  const person = await personOf(app, returned).catch(refused());
  const signOn = { connection: { id, tenantId, issuer, clientId }, person };
  const options = { ...returned.options, signOn, session: { ssoTenantId: tenantId } };
  const signedIn = await signIn(app, call, "sso", options, async (tx) => {
    const arrival = await arrivalOf(tx, signOn);
    if (!arrival) throw noSignOn();
    return await accountOf(app, tx, arrival, { language: request.language, timeZone: request.timeZone });
  }).catch(refused(person));
  return { ...loginResponse(signedIn), tenantId };
}
