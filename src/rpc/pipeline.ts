import type { Message } from "@bufbuild/protobuf";
import type { ConnectError } from "@connectrpc/connect";
import { AdminService } from "../../gen/tenantry/v1/admin_service_pb.js";
import { PermissionService } from "../../gen/tenantry/v1/permission_service_pb.js";
import type { App } from "../app.js";
import { isServiceKey } from "../service-keys/secret.js";
import { admitService, authenticate, bearerOf } from "./authenticate.js";
import { authorize } from "./authorize.js";
import { Call, type Caller, type ClientIp, type Wire } from "./call.js";
import { clientIpResolver } from "./client-ip.js";
import type { Endpoint } from "./endpoint.js";
import { failure } from "./failure.js";
import { reportFailure, reportSuccess } from "./report.js";

/** Parses the request. It runs after authentication, so that strangers cost little. */
export type Decode = () => Message;

type AnyReply = Record<string, unknown>;

const UNVERIFIED_SERVICE: Caller = { type: "service_key", id: "" };

/** The steps around every handler, shared by both ports: access, validation, errors and logging. */
export class Pipeline {
  private readonly clientIp: ClientIp;

  constructor(private readonly app: App) {
    this.clientIp = clientIpResolver(app.settings.trustedProxies);
  }

  async unary(endpoint: Endpoint, wire: Wire, decode: Decode): Promise<AnyReply> {
    const started = performance.now();
    const call = new Call(endpoint.method, endpoint.access, wire, this.clientIp);
    try {
      const bearer = bearerOf(call);
      const response =
        endpoint.method === PermissionService.method.checkPermission && this.isSetUpService(bearer)
          ? await this.checkBesideAuthentication(endpoint, call, bearer, decode)
          : await endpoint.handle(this.app, call, await this.admit(endpoint, call, bearer, decode));
      reportSuccess(this.app, call, started);
      return response as AnyReply;
    } catch (error) {
      throw reportFailure(this.app, call, started, error);
    }
  }

  async *stream(endpoint: Endpoint, wire: Wire, decode: Decode): AsyncIterable<AnyReply> {
    const started = performance.now();
    const call = new Call(endpoint.method, endpoint.access, wire, this.clientIp);
    let failed: ConnectError | undefined;
    try {
      const request = await this.admit(endpoint, call, bearerOf(call), decode);
      yield* endpoint.handle(this.app, call, request) as AsyncIterable<AnyReply>;
    } catch (error) {
      failed = reportFailure(this.app, call, started, error);
      throw failed;
    } finally {
      if (!failed) reportSuccess(this.app, call, started);
    }
  }

  private async admit(endpoint: Endpoint, call: Call, bearer: string | undefined, decode: Decode): Promise<Message> {
    const { app } = this;
    if (endpoint.method.parent === AdminService && !app.settings.administration) {
      throw failure("ADMINISTRATION_DISABLED", "System administration is switched off on this install.");
    }
    if (!endpoint.access.beforeSetup) await app.installation.requireSetup(call);
    await authenticate(app, call, bearer);
    const request = decode();
    endpoint.validate(request);
    if (endpoint.access.permission) await authorize(app, call, (request as Message & { tenantId: string }).tenantId);
    return request;
  }

  private isSetUpService(bearer: string | undefined): bearer is string {
    return bearer !== undefined && isServiceKey(bearer) && this.app.installation.knownSetUp;
  }

  /**
   * A check only reads, so it starts before its caller is known, and the service key travels in the same
   * query as the facts. Neither its answer nor its error leaves until the key has passed.
   */
  private async checkBesideAuthentication(
    endpoint: Endpoint,
    call: Call,
    secret: string,
    decode: Decode,
  ): Promise<unknown> {
    const admitted = admitService(this.app, call, secret);
    // Its failure is awaited below, possibly a turn after it happens.
    admitted.catch(ignore);
    try {
      const request = decode();
      endpoint.validate(request);
      call.caller = UNVERIFIED_SERVICE;
      return await endpoint.handle(this.app, call, request);
    } finally {
      await admitted;
    }
  }
}

function ignore(): void {}
