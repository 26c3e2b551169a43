import { createServer, type Server as NetServer } from "node:net";
import { type DescFile, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { ReflectionService } from "@grpc/reflection";
import { HealthImplementation } from "grpc-health-check";
import { file_google_rpc_error_details } from "../../gen/google/rpc/error_details_pb.js";
import { file_health_v1_health } from "../../gen/health/v1/health_pb.js";
import type { Settings } from "../config/settings.js";
import type { Tls } from "../config/tls.js";
import type { Endpoint } from "./endpoint.js";
import { serveOnGrpc } from "./grpc-adapter.js";
import { GrpcIntake } from "./grpc-intake.js";
import type { Pipeline } from "./pipeline.js";

const KEEPALIVE_MS = 60_000;

export interface GrpcServer {
  /** Listening is left to Node, which can limit connections and says why a port cannot be bound. */
  listener: NetServer;
  setServing(serving: boolean): void;
  /** Stops listening, sends GOAWAY, and resolves when every call under way has ended. */
  drain(): Promise<void>;
  close(): void;
}

function withImports(file: DescFile): DescFile[] {
  return [...file.dependencies.flatMap(withImports), file];
}

function addReflection(server: Server, endpoints: Endpoint[]): void {
  const roots = new Set([
    ...endpoints.map(({ method }) => method.parent.file),
    file_health_v1_health,
    // With the error details, grpcurl can print them.
    file_google_rpc_error_details,
  ]);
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

function credentialsOf(tls: Tls | undefined): ServerCredentials {
  if (!tls) return ServerCredentials.createInsecure();
  const { cert, key, clientCa } = tls;
  return ServerCredentials.createSsl(
    clientCa ?? null,
    [{ cert_chain: cert, private_key: key }],
    clientCa !== undefined,
  );
}

export function createGrpcServer(
  settings: Settings,
  tls: Tls | undefined,
  pipeline: Pipeline,
  endpoints: Endpoint[],
): GrpcServer {
  const intake = new GrpcIntake(settings, pipeline.capacity);
  const server = new Server({
    "grpc.max_receive_message_length": intake.hardLimit,
    "grpc.max_concurrent_streams": settings.maxCallsPerConnection,
    // Frees the connections and watches of peers that vanished.
    "grpc.keepalive_time_ms": KEEPALIVE_MS,
    "grpc.enable_channelz": 0,
    interceptors: [intake.interceptor],
  });
  for (const endpoint of endpoints) serveOnGrpc(server, pipeline, endpoint, settings.maxMessageBytes);
  addReflection(server, endpoints);

  const health = new HealthImplementation();
  health.addToServer(server);
  const names = new Set(["", ...endpoints.map(({ method }) => method.parent.typeName)]);
  const injector = server.createConnectionInjector(credentialsOf(tls));
  const listener = createServer({ noDelay: true }, (socket) => injector.injectConnection(socket));
  return {
    listener,
    drain() {
      intake.stop();
      // On Node 24 grpc-js reports injected connections closed at once, so the listener says when they really are.
      server.tryShutdown(() => {});
      return new Promise((resolve) => listener.close(() => resolve()));
    },
    close() {
      intake.stop();
      server.forceShutdown();
    },
    setServing(serving) {
      for (const name of names) health.setStatus(name, serving ? "SERVING" : "NOT_SERVING");
    },
  };
}
