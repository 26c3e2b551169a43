import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { ConnectError } from "@connectrpc/connect";
import { Client, credentials, Metadata } from "@grpc/grpc-js";
import { StatusSchema } from "../../gen/google/rpc/status_pb.js";

export function toConnectError(error) {
  const converted = new ConnectError(error.details, error.code);
  const [status] = error.metadata?.get("grpc-status-details-bin") ?? [];
  const details = status ? fromBinary(StatusSchema, status).details : [];
  converted.details = details.map(({ typeUrl, value }) => ({ type: typeUrl.split("/").at(-1), value }));
  return converted;
}

/** A grpc-js channel in the shape of a Connect transport, so that one test can run through either. */
export function grpcJsTransport(address, channelCredentials = credentials.createInsecure()) {
  const client = new Client(address, channelCredentials, {
    "grpc.use_local_subchannel_pool": 1,
    "grpc.enable_http_proxy": 0,
  });
  function callArguments(method, timeoutMs, header, input) {
    const metadata = new Metadata();
    for (const [name, value] of new Headers(header)) metadata.set(name, value);
    return [
      `/${method.parent.typeName}/${method.name}`,
      (message) => Buffer.from(toBinary(method.input, create(method.input, message))),
      (bytes) => fromBinary(method.output, bytes),
      input,
      metadata,
      timeoutMs ? { deadline: Date.now() + timeoutMs } : {},
    ];
  }
  const envelope = { header: new Headers(), trailer: new Headers() };
  return {
    client,
    close: () => client.close(),
    unary: (method, signal, timeoutMs, header, input) =>
      new Promise((resolve, reject) => {
        const call = client.makeUnaryRequest(...callArguments(method, timeoutMs, header, input), (error, message) =>
          error ? reject(toConnectError(error)) : resolve({ ...envelope, message }),
        );
        signal?.addEventListener("abort", () => call.cancel());
      }),
    async stream(method, signal, timeoutMs, header, inputs) {
      const { value } = await inputs[Symbol.asyncIterator]().next();
      const call = client.makeServerStreamRequest(...callArguments(method, timeoutMs, header, value));
      call.on("error", () => {});
      signal?.addEventListener("abort", () => call.cancel());
      async function* messages() {
        try {
          yield* call;
        } catch (error) {
          throw toConnectError(error);
        } finally {
          call.cancel();
        }
      }
      return { ...envelope, message: messages() };
    },
  };
}
