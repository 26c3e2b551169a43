import type { IncomingHttpHeaders } from "node:http";
import { NIL } from "uuid";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import { answer, type Decision, queryFor } from "../../access/checks/check-permission.js";
import { resolveSubject, type SubjectQuery } from "../../access/checks/subject.js";
import type { AdapterRequest } from "../../core/calls/adapter.js";
import { bearerOf } from "../../core/calls/call.js";
import { isUuid, readText } from "../../core/calls/formats.js";
import { loadFacts } from "../../core/calls/service-key.js";
import { readAccessCookie, requireCsrfToken } from "../../identity/sessions/cookies.js";
import { failure, reasonOf } from "../../platform/failure.js";
import { type Facts, type FactsQuery, onlyFacts } from "../../policy/facts.js";
import type { IntegrationsContext } from "../context.js";
import { unclear } from "./path.js";
import type { Match, Rule } from "./routes.js";

// Some frameworks read a header's underscores or dots as dashes, and a proxy overwrites only the dashed spelling.
const OURS_MISSPELT = /^x(?![a-z\d-]*$)[^a-z\d]tenantry[^a-z\d]/;
const OVERRIDE = /^x.(http.method|(http.)?method.override|rewrite.url)$/;

export interface Verdict {
  decision: Decision;
  /** The reason that the client is told, which hides whether an unshared resource exists. */
  shownReason: DecisionReason;
}

interface Asked {
  rule: Rule;
  question: { tenantId: string; permission: string; resourceId: string; explain: false };
  credential: string;
  fromCookie: boolean;
  reads: boolean;
}

/**
 * Decides whether a proxy may forward a request. Returns undefined for a public route, which is allowed. Throws if the
 * request cannot be checked, but verifies the proxy's key first, so that a caller without a key learns nothing about
 * the routes.
 */
export async function guardRequest(
  app: IntegrationsContext,
  request: AdapterRequest,
  match: () => Match,
): Promise<Verdict | undefined> {
  let asked: Asked | undefined;
  const queries: FactsQuery[] = [];
  const { call } = request;
  const secret = call.wire.header("x-tenantry-key");
  if (!secret) throw keyInvalid();
  call.serviceKey = { secret, read: false };
  try {
    refuseSpoofedHeaders(request.headers);
    asked = readQuestion(request, match());
    if (asked) {
      const subject = subjectOf(app, request, asked);
      queries.push(queryFor(subject instanceof Promise ? await subject : subject, asked.question));
    }
  } catch (error) {
    await loadFacts(app, call, []).catch(rethrowAsKeyError);
    throw error;
  }
  const loaded = await loadFacts(app, call, queries).catch(rethrowAsKeyError);
  if (!asked) return undefined;

  const facts = onlyFacts(loaded);
  if (asked.fromCookie && asked.rule.csrf && facts.session) requireCsrfToken(app, call, facts.session.sessionId);
  const verdict = judge(asked, facts);
  const { tenant } = facts;
  if (verdict.decision.allowed && asked.rule.metered && tenant?.requestsPerMinute) {
    await app.limits.allowance.spend(tenant.id, tenant.requestsPerMinute);
  }
  return verdict;
}

function keyInvalid(): Error {
  return failure("GATEWAY_KEY_INVALID", "The proxy must send a service key with the scope check in X-Tenantry-Key.");
}

/** Reports a bad service key as the proxy's fault. Otherwise the client would be told to sign in again. */
function rethrowAsKeyError(error: unknown): never {
  throw reasonOf(error) === "CREDENTIAL_INVALID" || reasonOf(error) === "SCOPE_MISSING" ? keyInvalid() : error;
}

function refuseSpoofedHeaders(headers: IncomingHttpHeaders): void {
  for (const name in headers) {
    if (OURS_MISSPELT.test(name)) throw unclear("A header is spelt almost like one of Tenantry's");
    if (OVERRIDE.test(name)) throw unclear("A header overrides the method or the path");
  }
}

function readQuestion({ call }: AdapterRequest, { rule, tenantId, resourceId, reads }: Match): Asked | undefined {
  const { permission } = rule;
  if (permission === undefined) return undefined;
  const bearer = bearerOf(call);
  const credential = bearer ?? readAccessCookie(call);
  if (credential === undefined) {
    throw failure("CREDENTIAL_MISSING", "Sign in, or send an access token or an API key as a bearer token.");
  }
  const question = {
    // A segment that is no UUID becomes the nil id, which no workspace has, so it is denied like any unknown workspace.
    tenantId: tenantId === undefined ? "" : isUuid(tenantId) ? tenantId.toLowerCase() : NIL,
    permission,
    resourceId: resourceId === undefined ? "" : readText(Format.RESOURCE_ID, "{resource}", resourceId),
    explain: false as const,
  };
  return { rule, question, credential, fromCookie: bearer === undefined, reads };
}

function subjectOf(
  app: IntegrationsContext,
  { call }: AdapterRequest,
  { credential, fromCookie }: Asked,
): SubjectQuery | Promise<SubjectQuery> {
  // A JWT has dots, and no API key does.
  const kind = fromCookie || credential.includes(".") ? "accessToken" : "apiKey";
  return resolveSubject(app, call, { $typeName: "tenantry.v1.Subject", kind: { case: kind, value: credential } });
}

function judge({ rule, question, reads }: Asked, facts: Facts): Verdict {
  let decision: Decision;
  try {
    decision = answer(question, facts);
  } catch (cause) {
    if (!reasonOf(cause)) throw cause;
    throw failure("GATEWAY_ROUTE_OUTDATED", `The route in line ${rule.line} does not fit the model in force.`, {
      cause,
    });
  }
  // A super admin who is no member may only look, but a route may guard a write with a permission such as tenant.view.
  if (decision.reason === DecisionReason.ALLOWED_AS_SUPER_ADMIN && !reads) {
    decision = { allowed: false, reason: DecisionReason.NOT_A_MEMBER };
  }
  const { reason = DecisionReason.UNSPECIFIED } = decision;
  const hidden = reason === DecisionReason.RESOURCE_NOT_SHARED && !decision.resourceVisible;
  return { decision, shownReason: hidden ? DecisionReason.RESOURCE_NOT_FOUND : reason };
}
