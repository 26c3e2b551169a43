import type { Message } from "@bufbuild/protobuf";
import { AdminService } from "../../../gen/tenantry/v1/admin_service_pb.js";
import { bearerOf, Call, type CallName, type ClientIp, type Wire } from "../../core/calls/call.js";
import { authorize } from "../../core/calls/guard.js";
import { isServiceKey, loadFacts } from "../../core/calls/service-key.js";
import { DEADLINE_MARGIN_MS } from "../../platform/db/database.js";
import { deadlineExceeded, failure, shuttingDown } from "../../platform/failure.js";
import type { App } from "../app.js";
import { CallCounts } from "../observability/call-counts.js";
import type { Tracing } from "../observability/tracing.js";
import { authenticate } from "./authenticate.js";
import { Capacity } from "./capacity.js";
import { clientIpResolver } from "./clients.js";
import type { Decode } from "./decode.js";
import type { Endpoint } from "./endpoint.js";
import { Reporter } from "./report.js";

type AnyReply = Record<string, unknown>;

/** The steps around every handler, shared by both ports: limits, access, validation, errors and reporting. */
export class Pipeline {
  readonly counts: CallCounts = new CallCounts();
  readonly capacity: Capacity;
  private readonly reporter: Reporter;
  private readonly clientIp: ClientIp;
  private readonly streams = new Set<AbortController>();
  private stopping = false;

  constructor(
    private readonly app: App,
    private readonly tracing: Tracing | undefined,
  ) {
    this.capacity = new Capacity(app.settings, this.counts);
    this.reporter = new Reporter(app.log, this.counts);
    this.clientIp = clientIpResolver(app.settings.trustedProxies);
  }

  unary(endpoint: Endpoint, wire: Wire, decode: Decode): Promise<AnyReply> {
    return this.run(endpoint, wire, (call) => this.handle(endpoint, call, decode) as Promise<AnyReply>);
  }

  /**
   * Runs a call that has one answer within the limits, and reports how it ended. `work` must either authenticate the
   * caller or set `call.serviceKey`. In the second case, no answer or error is sent until that key has been checked.
   */
  async run<Answer extends object>(
    endpoint: Pick<Endpoint, "access" | "lane"> & { method: CallName },
    wire: Wire,
    work: (call: Call) => Promise<Answer>,
  ): Promise<Answer> {
    const started = performance.now();
    const call = new Call(endpoint.method, endpoint.access, wire, this.clientIp);
    const span = this.tracing?.start(call);
    try {
      this.capacity.enter(endpoint.lane);
      const response = await work(call);
      if (call.serviceKey && call.caller.type !== "service_key") await loadFacts(this.app, call, []);
      if (endpoint.lane === "checks") this.counts.decided(response);
      this.reporter.success(endpoint, call, span, started);
      return response;
    } catch (error) {
      throw this.reporter.failure(call, span, started, await this.keyFailureOr(call, error));
    } finally {
      this.capacity.leave(endpoint.lane);
    }
  }

  async *stream(endpoint: Endpoint, wire: Wire, decode: Decode): AsyncIterable<AnyReply> {
    const started = performance.now();
    const ending = new AbortController();
    const call = new Call(endpoint.method, endpoint.access, endingWith(wire, ending), this.clientIp);
    const span = this.tracing?.start(call);
    let failed: Error | undefined;
    try {
      this.capacity.enter(endpoint.lane);
      if (this.stopping) throw shuttingDown();
      this.streams.add(ending);
      yield* (await this.handle(endpoint, call, decode)) as AsyncIterable<AnyReply>;
      // A handler just returns when its signal aborts, and its caller must not take that for the end of the data.
      if (this.stopping) throw shuttingDown();
      if (ending.signal.aborted && Date.now() > call.deadline - DEADLINE_MARGIN_MS) throw deadlineExceeded();
    } catch (error) {
      failed = this.reporter.failure(call, span, started, error);
      throw failed;
    } finally {
      this.streams.delete(ending);
      this.capacity.leave(endpoint.lane);
      if (!failed) this.reporter.success(endpoint, call, span, started);
    }
  }

  /** Ends every stream with SHUTTING_DOWN and refuses new ones. Unary calls go on. */
  endStreams(): void {
    this.stopping = true;
    for (const stream of this.streams) stream.abort();
  }

  /** If the service key is bad too, the caller hears only of that, and so learns nothing from the other error. */
  private async keyFailureOr(call: Call, error: unknown): Promise<unknown> {
    try {
      if (call.serviceKey?.read === false) await loadFacts(this.app, call, []);
      return error;
    } catch (keyFailure) {
      return keyFailure;
    }
  }

  /** Admits the caller, checks the request, and returns what the handler does. */
  private async handle(endpoint: Endpoint, call: Call, decode: Decode): Promise<unknown> {
    const { app } = this;
    if (endpoint.method.parent === AdminService && !app.settings.administration) {
      throw failure("ADMINISTRATION_DISABLED", "System administration is switched off on this install.");
    }
    if (!endpoint.access.beforeSetup && !app.installation.knownSetUp) await app.installation.requireSetup(call);
    const bearer = bearerOf(call);
    if (endpoint.readsKeyWithFacts && bearer && isServiceKey(bearer)) call.serviceKey = { secret: bearer, read: false };
    else await authenticate(app, call, bearer);
    const request = decode();
    endpoint.validate(request);
    if (endpoint.access.permission) await authorize(app, call, (request as Message & { tenantId: string }).tenantId);
    return await endpoint.handle(app, call, request);
  }
}

/** The same wire, with a signal that the server can abort too. */
function endingWith(wire: Wire, ending: AbortController): Wire {
  if (wire.signal.aborted) ending.abort();
  wire.signal.addEventListener("abort", () => ending.abort(), { once: true });
  const { deadline, peerAddress, setCookie } = wire;
  return { deadline, peerAddress, setCookie, signal: ending.signal, header: (name) => wire.header(name) };
}
