import type {
  BatchCheckPermissionsResponse,
  CheckPermissionResponse,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { AdapterAnswer } from "../../core/calls/adapter.js";
import type { CallName } from "../../core/calls/call.js";
import { Histogram } from "../../platform/histogram.js";

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15];

interface RpcCounts {
  /** The number of calls, indexed by gRPC status code. Index 0 is OK. */
  codes: Float64Array;
  seconds: Histogram;
}

/** The fields that hold decisions in the answers to a check, to a batch and to an adapter's request. */
type Decided = Pick<CheckPermissionResponse, "reason"> &
  Pick<BatchCheckPermissionsResponse, "results"> &
  Pick<AdapterAnswer, "decisions">;

function increment(counts: Float64Array, index: number): void {
  counts[index] = (counts[index] ?? 0) + 1;
}

/** Plain numbers that calls add to. They get their names and labels only when scraped. */
export class CallCounts {
  readonly rpcs: Map<CallName, RpcCounts> = new Map();
  /** The number of decisions, indexed by `DecisionReason`. */
  readonly decisions: Float64Array = new Float64Array(256);
  /** The number of refusals, keyed by the name of the limit. */
  readonly refusals: Map<string, number> = new Map();

  call(method: CallName, code: number, milliseconds: number): void {
    let counts = this.rpcs.get(method);
    if (!counts) {
      counts = { codes: new Float64Array(17), seconds: new Histogram(SECONDS) };
      this.rpcs.set(method, counts);
    }
    increment(counts.codes, code);
    counts.seconds.observe(milliseconds / 1000);
  }

  decided(response: Partial<Decided>): void {
    const { reason, results, decisions } = response;
    if (reason) increment(this.decisions, reason);
    else if (decisions) for (const one of decisions) increment(this.decisions, one);
    else if (results) {
      for (const { result } of results) if (result.case === "decision") increment(this.decisions, result.value.reason);
    }
  }

  refused(limit: string): void {
    this.refusals.set(limit, (this.refusals.get(limit) ?? 0) + 1);
  }
}
