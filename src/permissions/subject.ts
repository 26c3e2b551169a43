import type { Subject } from "../../gen/tenantry/v1/permission_pb.js";
import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import { failure, invalidField } from "../rpc/failure.js";
import { hashToken } from "../secrets/random.js";
import type { FactsQuery } from "./facts.js";

export type SubjectQuery = Pick<FactsQuery, "accountId" | "sessionId" | "apiKeyHash">;

/** Turns a subject into what to read about it, and holds an account to asking about itself. */
export async function resolveSubject(app: App, { caller }: Call, subject: Subject | undefined): Promise<SubjectQuery> {
  const kind = subject?.kind;
  let query: SubjectQuery;
  if (kind?.case === "accountId") query = { accountId: kind.value };
  else if (kind?.case === "accessToken") query = (await app.accessTokens.verify(kind.value)) ?? {};
  else if (kind?.case === "apiKey") query = { apiKeyHash: hashToken(kind.value) };
  else if (caller.type === "account") query = { accountId: caller.id };
  else throw invalidField("subject", "needs one of account_id, access_token and api_key");

  // A token that does not verify names nobody, so it is simply denied.
  const namesSomeone = query.accountId !== undefined || query.apiKeyHash !== undefined;
  if (caller.type === "account" && namesSomeone && query.accountId !== caller.id) {
    throw failure("SUBJECT_NOT_SELF", "An account may ask only about itself. Use a service key to ask about others.");
  }
  return query;
}
