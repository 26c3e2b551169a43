// Every call but a plain unary one is served by grpc-js: streams, compression, health, reflection and unknown paths.
// grpc-js takes whole connections only, so such a call is relayed to it over a connection in memory.
import { randomUUID } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http2";
import { Code, ConnectError } from "@connectrpc/connect";
import {
  type ConnectionInjector,
  type Metadata,
  Server,
  ServerCredentials,
  type ServerUnaryCall,
  type ServerWritableStream,
  type sendUnaryData,
} from "@grpc/grpc-js";
import { failure } from "../../platform/failure.js";
import { type Decode, decodeBinary, messageTooLarge } from "./decode.js";
import { encodeBinary } from "./encode.js";
import type { Endpoint } from "./endpoint.js";
import { type GrpcCall, toStatus } from "./grpc-call.js";
import type { Pipeline } from "./pipeline.js";
import { addHealth, addReflection } from "./standard-services.js";

/** Names the client's call, whose headers, address and deadline the pipeline reads. */
const CALL_ID = "tenantry-call";

/** The request stays bytes until the pipeline asks for it, so that its faults get Tenantry's errors. */
export function decoderOf({ method }: Endpoint, message: Buffer, maxBytes: number): Decode {
  return () => {
    if (message.length > maxBytes) throw messageTooLarge(maxBytes);
    return decodeBinary(method.input, message);
  };
}

/** The pipeline throws only errors that are fit to show. Any other is the encoder's, and may quote the reply. */
export function fitToShow(error: unknown): ConnectError {
  return error instanceof ConnectError ? error : failure("INTERNAL", "The answer could not be encoded.");
}

export class GrpcRelay {
  readonly injector: ConnectionInjector;
  readonly setServing: (serving: boolean) => void;
  private readonly server: Server;
  private readonly calls = new Map<string, GrpcCall>();

  constructor(
    private readonly pipeline: Pipeline,
    endpoints: Endpoint[],
    private readonly maxBytes: number,
  ) {
    this.server = new Server({ "grpc.max_receive_message_length": 2 * maxBytes, "grpc.enable_channelz": 0 });
    for (const endpoint of endpoints) {
      const unary = endpoint.method.methodKind === "unary";
      const handler = unary ? this.serveUnary.bind(this, endpoint) : this.serveStream.bind(this, endpoint);
      const asItIs = (bytes: Buffer): Buffer => bytes;
      this.server.register(endpoint.path, handler, asItIs, asItIs, unary ? "unary" : "serverStream");
    }
    addReflection(this.server, endpoints);
    this.setServing = addHealth(this.server, endpoints);
    this.injector = this.server.createConnectionInjector(ServerCredentials.createInsecure());
  }

  /** Passes the request's bytes on and the answer's back, each only as fast as the other side takes them. */
  relay(call: GrpcCall, path: string): void {
    const id = randomUUID();
    const headers = {
      ":method": "POST",
      ":path": path,
      "content-type": "application/grpc",
      "grpc-encoding": call.header("grpc-encoding"),
      [CALL_ID]: id,
    };
    const inner = call.connection.callGrpcJs(headers, call.signal);
    this.calls.set(id, call);
    call.stream.pipe(inner);
    let status: IncomingHttpHeaders = {};
    const keep = (fields: IncomingHttpHeaders): void => {
      status = fields;
    };
    inner.on("response", keep).on("trailers", keep);
    inner.on("data", (bytes: Buffer) => {
      inner.pause();
      call.write(bytes, () => inner.resume());
    });
    inner.on("end", () => this.finish(call, status));
    inner.on("error", () => {});
    inner.on("close", () => {
      this.calls.delete(id);
      this.finish(call, {});
      // A stream closes only when the rest of its request has been read.
      call.stream.resume();
    });
  }

  close(): void {
    this.server.forceShutdown();
  }

  private finish(call: GrpcCall, status: IncomingHttpHeaders): void {
    if (call.isOver()) return;
    const code = status["grpc-status"];
    // The only limit that grpc-js holds is the size of a message, and its own refusal has no reason.
    const tooLarge = Number(code) === Code.ResourceExhausted && !status["grpc-status-details-bin"];
    if (code === undefined) call.fail(new ConnectError("The call was cut off. Call again.", Code.Unavailable));
    else if (tooLarge) call.fail(messageTooLarge(this.maxBytes));
    else call.end(status);
  }

  /** Undefined if the client has gone meanwhile. */
  private clientsCall(metadata: Metadata): GrpcCall | undefined {
    const call = this.calls.get(String(metadata.get(CALL_ID)[0]));
    return call?.isOver() ? undefined : call;
  }

  private serveUnary(
    endpoint: Endpoint,
    { metadata, request }: ServerUnaryCall<Buffer, Buffer>,
    respond: sendUnaryData<Buffer>,
  ): void {
    const call = this.clientsCall(metadata);
    if (!call) return;
    const answered = this.pipeline
      .unary(endpoint, call, decoderOf(endpoint, request, this.maxBytes))
      .then((reply) => respond(null, encodeBinary(endpoint.method.output, reply)))
      .catch((error: unknown) => respond(toStatus(fitToShow(error))));
    this.pipeline.capacity.holdDuring(request.length, answered);
  }

  private async serveStream(endpoint: Endpoint, replies: ServerWritableStream<Buffer, Buffer>): Promise<void> {
    const call = this.clientsCall(replies.metadata);
    if (!call) return;
    let resume = (): void => {};
    call.signal.addEventListener("abort", () => resume());
    try {
      for await (const reply of this.pipeline.stream(
        endpoint,
        call,
        decoderOf(endpoint, replies.request, this.maxBytes),
      )) {
        if (call.signal.aborted) return;
        // The handler is not asked for more until a slow reader has caught up.
        await new Promise<void>((resolve) => {
          resume = resolve;
          replies.write(encodeBinary(endpoint.method.output, reply), () => resolve());
        });
      }
      replies.end();
    } catch (error) {
      replies.emit("error", toStatus(fitToShow(error)));
    }
  }
}
