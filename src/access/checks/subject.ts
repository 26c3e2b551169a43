import type { Subject } from "../../../gen/tenantry/v1/permission_pb.js";
import type { Call, Caller } from "../../core/calls/call.js";
import { failure, invalidField } from "../../platform/failure.js";
import { hashToken } from "../../platform/secrets/random.js";
import type { FactsQuery } from "../../policy/facts.js";
import type { AccessContext } from "../context.js";

export type SubjectQuery = Pick<FactsQuery, "accountId" | "externalId" | "sessionId" | "apiKeyHash">;

/**
 * Turns a subject into what to read about it, and holds an account to asking about itself.
 * It returns a promise only for a token whose signature is not remembered: a promise for every check is costly.
 */
export function resolveSubject(
  { accessTokens }: AccessContext,
  { caller }: Call,
  subject: Subject | undefined,
): SubjectQuery | Promise<SubjectQuery> {
  const kind = subject?.kind;
  if (kind?.case === "accountId") return allowedFor(caller, { accountId: kind.value });
  if (kind?.case === "externalId") return allowedFor(caller, { externalId: kind.value });
  if (kind?.case === "apiKey") return allowedFor(caller, { apiKeyHash: hashToken(kind.value) });
  if (kind?.case === "accessToken") {
    const claims = accessTokens.remembered(kind.value);
    if (claims) return allowedFor(caller, claims);
    // A token that does not verify names nobody, so it is simply denied.
    return accessTokens.verify(kind.value).then((verified) => (verified ? allowedFor(caller, verified) : {}));
  }
  if (caller.type === "account") return { accountId: caller.id, sessionId: caller.credential.sessionId };
  throw invalidField("subject", "needs one of account_id, external_id, access_token and api_key");
}

function allowedFor(caller: Caller, query: SubjectQuery): SubjectQuery {
  if (caller.type !== "account") return query;
  // An account that names itself by id is still judged with its session, so that it cannot avoid the session's rules.
  if (query.accountId === caller.id)
    return { accountId: caller.id, sessionId: query.sessionId ?? caller.credential.sessionId };
  throw failure("SUBJECT_NOT_SELF", "An account may ask only about itself. Use a service key to ask about others.");
}
