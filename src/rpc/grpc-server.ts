import { type DescFile, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";
import { Server } from "@grpc/grpc-js";
import { ReflectionService } from "@grpc/reflection";
import { HealthImplementation } from "grpc-health-check";
import { file_google_rpc_error_details } from "../../gen/google/rpc/error_details_pb.js";
import type { Settings } from "../config/settings.js";
import type { Endpoint } from "./endpoint.js";
import { serveOnGrpc } from "./grpc-adapter.js";
import type { Pipeline } from "./pipeline.js";

export interface GrpcServer {
  server: Server;
  setServing(serving: boolean): void;
}

function withImports(file: DescFile): DescFile[] {
  return [...file.dependencies.flatMap(withImports), file];
}

function addReflection(server: Server, endpoints: Endpoint[]): void {
  // With the error details, grpcurl can print them.
  const roots = new Set([...endpoints.map(({ method }) => method.parent.file), file_google_rpc_error_details]);
  const fileDescriptorProtos = [...new Set([...roots].flatMap(withImports))].map((file) =>
    // protobuf-es moves a generated file's imports out of its descriptor.
    Buffer.from(
      toBinary(FileDescriptorProtoSchema, {
        ...file.proto,
        dependency: file.dependencies.map(({ proto }) => proto.name),
      }),
    ),
  );
  const definition = { format: "Protocol Buffer 3 DescriptorProto", type: {}, fileDescriptorProtos } as const;
  new ReflectionService({ tenantry: definition } as ConstructorParameters<typeof ReflectionService>[0]).addToServer(
    server,
  );
}

export function createGrpcServer(settings: Settings, pipeline: Pipeline, endpoints: Endpoint[]): GrpcServer {
  const server = new Server({
    // grpc-js refuses without error details, so it steps in only well past the limit that the adapter applies.
    "grpc.max_receive_message_length": 2 * settings.maxMessageBytes,
    "grpc.enable_channelz": 0,
  });
  for (const endpoint of endpoints) serveOnGrpc(server, pipeline, endpoint, settings.maxMessageBytes);
  addReflection(server, endpoints);

  const health = new HealthImplementation();
  health.addToServer(server);
  const names = new Set(["", ...endpoints.map(({ method }) => method.parent.typeName)]);
  return {
    server,
    setServing(serving) {
      for (const name of names) health.setStatus(name, serving ? "SERVING" : "NOT_SERVING");
    },
  };
}
