import type { ConnectError } from "@connectrpc/connect";
import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import { invalidField, isInvalidField } from "../../platform/failure.js";
import { type Facts, onlyFacts } from "../../policy/facts.js";
import { type Asking, check, factsFor } from "./ask.js";
import { type Fields, type Named, objectAt, optionalObjectAt, readNamed } from "./read-request.js";

const MAX_EVALUATIONS = 1000;
/** This maps each evaluation semantic to the decision that ends a batch early. */
const STOPS_AT = new Map<unknown, boolean | undefined>([
  ["execute_all", undefined],
  ["deny_on_first_deny", false],
  ["permit_on_first_permit", true],
]);

export interface Result {
  json: object;
  decisions?: DecisionReason[];
}

interface Evaluation {
  decision: boolean;
  context?: object;
}

function explains(request: Fields): boolean {
  return optionalObjectAt("options", request.options)?.explain === true;
}

function badItem(error: unknown): Evaluation {
  if (!isInvalidField(error)) throw error;
  return { decision: false, context: { error: { status: 400, message: error.rawMessage } } };
}

/** Test runners compare whole objects, so `context` comes only with an error or when it is asked for. */
function decideOn(
  { tenantId }: Asking,
  named: Named | undefined,
  facts: Facts,
  explain: boolean,
  decisions: DecisionReason[],
): Evaluation {
  try {
    const checked = named && check(tenantId, named, facts, explain);
    const { allowed = false, reason, steps = [] } = checked ?? {};
    if (reason) decisions.push(reason);
    if (!explain) return { decision: allowed };
    return { decision: allowed, context: { reason: reason ? DecisionReason[reason] : "UNKNOWN_NAME", steps } };
  } catch (error) {
    return badItem(error);
  }
}

export async function evaluation(asking: Asking, request: Fields): Promise<Result> {
  const named = readNamed(request);
  const explain = explains(request);
  const facts = onlyFacts(await factsFor(asking, [named]));
  const decisions: DecisionReason[] = [];
  return { json: decideOn(asking, named, facts, explain, decisions), decisions };
}

export async function evaluations(asking: Asking, request: Fields): Promise<Result> {
  const items = request.evaluations ?? [];
  if (!Array.isArray(items)) throw invalidField("evaluations", "must be a list");
  if (items.length > MAX_EVALUATIONS) throw invalidField("evaluations", `must have at most ${MAX_EVALUATIONS} items`);
  const semantic = optionalObjectAt("options", request.options)?.evaluations_semantic ?? "execute_all";
  if (!STOPS_AT.has(semantic)) {
    throw invalidField("options.evaluations_semantic", `must be one of ${[...STOPS_AT.keys()].join(", ")}`);
  }
  if (items.length === 0) return await evaluation(asking, request);

  const errors = new Map<number, ConnectError>();
  const all = items.map((item: unknown, place) => {
    try {
      const own = objectAt("An evaluation", item);
      const take = (name: string): unknown => own[name] ?? request[name];
      const [subject, action, resource, context] = ["subject", "action", "resource", "context"].map(take);
      return readNamed({ subject, action, resource, context });
    } catch (error) {
      if (!isInvalidField(error)) throw error;
      errors.set(place, error);
      return undefined;
    }
  });
  const explain = explains(request);
  const decisions: DecisionReason[] = [];
  const answers: Evaluation[] = [];
  for (const [place, facts] of (await factsFor(asking, all)).entries()) {
    const error = errors.get(place);
    const one = error ? badItem(error) : decideOn(asking, all[place], facts, explain, decisions);
    answers.push(one);
    if (one.decision === STOPS_AT.get(semantic)) break;
  }
  return { json: { evaluations: answers }, decisions };
}
