import type {
  CompleteSsoTestRequest,
  CompleteSsoTestResponseSchema,
  StartSsoTestRequest,
} from "../../../gen/tenantry/v1/sso_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { asOwnerInAnySession } from "../../workspaces/tenants/as-owner.js";
import type { IdentityContext } from "../context.js";
import { flowInvalid } from "../providers/redeem-flow.js";
import { prepareFlow, type Started } from "../providers/start-flow.js";
import { judge } from "./admission.js";
import type { SsoConnectionRow } from "./entities.js";
import { asProblem, SsoProblem } from "./problem.js";
import { personOf, takeSsoFlow, targetOf } from "./round-trip.js";
import { findConnection, requireProvider, requireSsoAllowed } from "./rules.js";

export async function startSsoTest(app: IdentityContext, call: Call, request: StartSsoTestRequest): Promise<Started> {
  const connection = await asOwnerInAnySession(app, call, (tx, tenant) => {
    requireSsoAllowed(tenant);
    return findConnection(tx, tenant.id, request.connectionId);
  });
  requireProvider(connection);
  const options = { useCookies: request.useCookies, rememberMe: false };
  const flow = await prepareFlow(app, call, targetOf(app, connection), request.returnUrl, options).catch(asProblem);
  await asOwnerInAnySession(app, call, async (tx) => {
    if (flow instanceof SsoProblem) recordOutcome(tx, connection, flow);
    else await flow.store(tx, call.credential.sessionId);
  });
  if (flow instanceof SsoProblem) throw failure("PROVIDER_UNAVAILABLE", flow.message);
  return flow.deliver();
}

export async function completeSsoTest(
  app: IdentityContext,
  call: Call,
  request: CompleteSsoTestRequest,
): Promise<Reply<typeof CompleteSsoTestResponseSchema>> {
  const returned = await takeSsoFlow(app, call, request, call.credential.sessionId);
  const { connection } = returned;
  // The workspace may be left out, because the page that the browser returns to does not know it.
  if (request.tenantId && request.tenantId !== connection.tenantId) throw flowInvalid();
  call.tenantId = connection.tenantId;
  const person = await personOf(app, returned).catch(asProblem);
  return await asOwnerInAnySession(app, call, async (tx, tenant) => {
    const outcome =
      person instanceof SsoProblem ? person : await judge(app, tx, { tenant, connection, person }).catch(asProblem);
    const problem = outcome instanceof SsoProblem ? { cause: outcome.cause, message: outcome.message } : undefined;
    recordOutcome(tx, connection, problem);
    const tested = { tenantId: tenant.id, connectionId: connection.id };
    return { ...tested, passed: !problem, problem, ...(person instanceof SsoProblem ? {} : person) };
  });
}

function recordOutcome(
  tx: Transaction,
  { id, tenantId }: SsoConnectionRow,
  problem: Pick<SsoProblem, "cause" | "message"> | undefined,
): void {
  const after = { passed: !problem, ...(problem && { cause: problem.cause, message: problem.message }) };
  recordEvent(tx, { type: "sso_connection.tested", tenantId, target: ["sso_connection", id], after });
}
