import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { create } from "@bufbuild/protobuf";
import { ConnectError } from "@connectrpc/connect";
import { AccessSchema } from "../../../gen/tenantry/v1/options_pb.js";
import { type Adapter, type AdapterAnswer, type Operation, textAnswer } from "../../core/calls/adapter.js";
import type { Call } from "../../core/calls/call.js";
import type { App } from "../app.js";
import { messageTooLarge } from "./decode.js";
import type { Pipeline } from "./pipeline.js";
import { HttpWire } from "./plain-unary.js";
import { withBody } from "./read-body.js";
import { HttpRefusal } from "./report.js";

const ACCESS = { check: create(AccessSchema, { scope: "check" }), anyone: create(AccessSchema, { anyone: true }) };
const NO_BODY = Buffer.alloc(0);
/** HTTP lets a target begin with the scheme and the host. */
const ORIGIN = /^https?:\/\/[^/]*/i;

/**
 * Runs the adapters' requests in the pipeline, and leaves the rest to `router`. Adapters come first because the router
 * cleans a path. It would answer Envoy's question about `/gateway/envoy/../../healthz` with a 200, which means yes.
 */
export function serveAdapters(
  app: App,
  pipeline: Pipeline,
  adapters: Adapter[],
  router: RequestListener,
): RequestListener {
  function serve(
    operation: Operation,
    target: string,
    request: IncomingMessage,
    response: ServerResponse,
    body: Buffer | Error,
  ): Promise<void> {
    const { method = "", headers } = request;
    async function work(call: Call): Promise<AdapterAnswer> {
      if (operation.scope && !app.installation.knownSetUp) await app.installation.requireSetup(call);
      const answer = await operation.answer({ call, method, target, headers, body });
      if (answer.status >= 400 && !answer.decisions) throw new HttpRefusal(answer);
      return answer;
    }
    const served = { method: operation.method, lane: operation.lane, access: ACCESS[operation.scope ?? "anyone"] };
    return pipeline.run(served, new HttpWire(request, response), work).then(
      (answer) => send(response, answer),
      (error: unknown) =>
        send(
          response,
          error instanceof HttpRefusal ? error.answer : operation.refuse(ConnectError.from(error), headers),
        ),
    );
  }

  return (request, response) => {
    const { url = "", method = "" } = request;
    const target = url.replace(ORIGIN, "");
    const adapter = adapters.find(({ prefix }) => target.startsWith(prefix));
    if (!adapter) return router(request, response);
    const operation = adapter.find(target, method);
    if (!operation) return send(response, textAnswer(404, "Not found"));
    const { httpMethods, maxBodyBytes: bytes } = operation;
    if (httpMethods && !httpMethods.includes(method)) {
      return send(response, textAnswer(405, "Method not allowed", { allow: httpMethods.join(", ") }));
    }
    const use = (body: Buffer | Error): Promise<void> => serve(operation, target, request, response, body);
    const served = bytes
      ? withBody(request, response, pipeline.capacity, { bytes, refusal: () => messageTooLarge(bytes) }, use)
      : use(NO_BODY);
    served.catch((error: unknown) => {
      if (!request.socket.destroyed) app.log.error({ err: error }, "an HTTP request failed");
      response.destroy();
    });
  };
}

function send(response: ServerResponse, { status, headers, body }: AdapterAnswer): void {
  headers["cache-control"] ??= "no-store";
  if (status !== 204) headers["content-length"] = body ? Buffer.byteLength(body) : 0;
  if (body) headers["x-content-type-options"] = "nosniff";
  response.writeHead(status, headers).end(body);
}
