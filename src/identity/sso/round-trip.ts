import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import { withoutDeadline } from "../../platform/db/transaction.js";
import type { IdentityContext } from "../context.js";
import { OPEN_ID, printable, provenEmail } from "../providers/person.js";
import type { FlowDetails } from "../providers/redeem-flow.js";
import { flowInvalid, takeFlow } from "../providers/redeem-flow.js";
import { type FlowTarget, prepareFlow, type Started } from "../providers/start-flow.js";
import type { SignInOptions } from "../sessions/sign-in.js";
import { SsoConnectionEntity, type SsoConnectionRow } from "./entities.js";
import { oidc } from "./oidc.js";
import { asProblem, SsoProblem } from "./problem.js";
import { type Assertion, connectionUrl, FLOW_PREFIX, type Protocol } from "./protocol.js";
import { noSignOn } from "./rules.js";

/** The SAML libraries are loaded on first use, since most installs never need them. */
async function protocolOf({ protocol }: SsoConnectionRow): Promise<Protocol> {
  return protocol === "oidc" ? oidc : (await import("./saml.js")).saml;
}

export function targetOf(app: IdentityContext, connection: SsoConnectionRow): FlowTarget {
  return {
    name: FLOW_PREFIX + connection.id,
    redirectUri: connectionUrl(app, connection.id, "callback"),
    authorizationUrl: async (checks) => (await protocolOf(connection)).authorizationUrl(app, connection, checks),
  };
}

/** Begins a sign-in at the provider of a connection that is switched on. */
export async function beginSignIn(
  app: IdentityContext,
  call: Call,
  connection: SsoConnectionRow,
  returnUrl: string,
  options: SignInOptions,
  linkDomain?: string,
): Promise<Started> {
  const target = { ...targetOf(app, connection), linkDomain };
  const flow = await prepareFlow(app, call, target, returnUrl, options).catch((error: unknown) =>
    refuse(app, call, connection, error),
  );
  await app.db.transaction(call, (tx) => flow.store(tx, null));
  return flow.deliver();
}

/** Records the cause of a problem in the workspace's audit log, and throws what the person may be told of it. */
export async function refuse(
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

interface Returned extends FlowDetails {
  connection: SsoConnectionRow;
}

/** Uses up a flow that went to a workspace's provider. `sessionId` is the testing session, or null for a sign-in. */
export async function takeSsoFlow(
  app: IdentityContext,
  call: Call,
  request: { flowToken: string; code: string },
  sessionId: string | null,
): Promise<Returned> {
  const { name, ...details } = await takeFlow(app, call, request, sessionId);
  if (!name.startsWith(FLOW_PREFIX)) throw flowInvalid();
  const id = name.slice(FLOW_PREFIX.length);
  const connection = await app.db.transaction(call, (tx) => tx.em.findOne(SsoConnectionEntity, id));
  if (!connection) throw noSignOn();
  return { ...details, connection };
}

/** Verifies the provider's answer, and returns its person with a normalised email and name. Throws `SsoProblem`. */
export async function personOf(app: IdentityContext, { connection, checks, answer }: Returned): Promise<Assertion> {
  const asserted = await (await protocolOf(connection)).verify(app, connection, checks, answer);
  const email = provenEmail(asserted.email);
  if (!email) throw new SsoProblem("missing_email", "What the provider sent as the email is not a plain address.");
  if (!OPEN_ID.test(asserted.subject)) {
    throw new SsoProblem("malformed", "The provider's id for the person is not 1 to 255 printable characters.");
  }
  const formerSubject = OPEN_ID.test(asserted.formerSubject ?? "") ? asserted.formerSubject : undefined;
  return { ...asserted, formerSubject, email, name: printable(asserted.name) };
}
