import sql from "sql-template-tag";
import type {
  CompleteSsoLoginRequest,
  CompleteSsoLoginResponseSchema,
  StartSsoLoginRequest,
} from "../../../gen/tenantry/v1/sso_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import { withoutDeadline } from "../../platform/db/transaction.js";
import type { Reply } from "../../platform/reply.js";
import { domainOf } from "../../platform/text/email.js";
import type { IdentityContext } from "../context.js";
import { prepareFlow, type Started } from "../oauth/start-flow.js";
import { loginResponse, signIn } from "../sessions/sign-in.js";
import { accountOf, arrivalOf } from "./admission.js";
import { SsoConnectionEntity, type SsoConnectionRow } from "./entities.js";
import { asProblem } from "./problem.js";
import type { Assertion } from "./protocol.js";
import { personOf, takeSsoFlow, targetOf } from "./round-trip.js";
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
  const flow = await prepareFlow(app, call, targetOf(app, connection), returnUrl, { useCookies, rememberMe }).catch(
    (error: unknown) => refuse(app, call, connection, error),
  );
  await app.db.transaction(call, (tx) => flow.store(tx, null));
  return flow.deliver();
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

/** Tells the workspace's audit log the cause of a problem, and the caller what they may know of it. */
async function refuse(
  app: IdentityContext,
  call: Call,
  { id, tenantId }: SsoConnectionRow,
  error: unknown,
  person?: Assertion,
): Promise<never> {
  const problem = asProblem(error);
  const after = { cause: problem.cause, message: problem.message, ...(person && { email: person.email }) };
  await app.db.transaction(withoutDeadline(call), async (tx) => {
    recordEvent(tx, { type: "sso_connection.sign_in_failed", tenantId, target: ["sso_connection", id], after });
  });
  throw problem.toFailure();
}
