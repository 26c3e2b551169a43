import { ConnectError } from "@connectrpc/connect";
import { failure } from "../../platform/failure.js";
import { type Decode, decodeBinary } from "./decode.js";
import { encodeBinary } from "./encode.js";
import type { Endpoint } from "./endpoint.js";
import { type GrpcCall, PREFIX_BYTES } from "./grpc-call.js";
import { toStatus } from "./grpc-status.js";
import type { Pipeline } from "./pipeline.js";

/** Serves one call of an endpoint. The request stays bytes until the pipeline asks, so its faults get our errors. */
export function serveOnGrpc(pipeline: Pipeline, endpoint: Endpoint, call: GrpcCall, maxBytes: number): void {
  const { input, output, methodKind } = endpoint.method;
  call.receive(maxBytes, (message) => {
    const decode: Decode = () => {
      if (message instanceof Error) throw message;
      return decodeBinary(input, message);
    };
    const answered =
      methodKind === "unary"
        ? pipeline
            .unary(endpoint, call, decode)
            .then((reply) => call.succeed(encodeBinary(output, reply, PREFIX_BYTES)))
        : sendAll(call, endpoint, pipeline.stream(endpoint, call, decode));
    const ended = answered.catch((error: unknown) => {
      // The pipeline throws nothing else, so any other error is the encoder's, and its text may quote the reply.
      const shown = error instanceof ConnectError ? error : failure("INTERNAL", "The answer could not be encoded.");
      call.sendStatus(toStatus(shown));
    });
    if (methodKind === "unary" && !(message instanceof Error)) pipeline.capacity.holdDuring(message.length, ended);
  });
}

async function sendAll(call: GrpcCall, { method }: Endpoint, replies: AsyncIterable<object>): Promise<void> {
  let resume = (): void => {};
  call.signal.addEventListener("abort", () => resume());
  for await (const reply of replies) {
    if (call.signal.aborted) return;
    // The handler is not asked for more until a slow reader has caught up.
    await new Promise<void>((resolve) => {
      resume = resolve;
      call.sendMessage(encodeBinary(method.output, reply, PREFIX_BYTES), resolve);
    });
  }
  call.succeed();
}
