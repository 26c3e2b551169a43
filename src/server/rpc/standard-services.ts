import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { type DescFile, fromBinary, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema, FileDescriptorSetSchema, type SourceCodeInfo } from "@bufbuild/protobuf/wkt";
import type { Server, ServerDuplexStream, ServerWritableStream, UntypedHandleCall } from "@grpc/grpc-js";
import { ReflectionService } from "@grpc/reflection";
import { HealthImplementation } from "grpc-health-check";
import { file_google_rpc_error_details } from "../../../gen/google/rpc/error_details_pb.js";
import { file_health_v1_health } from "../../../gen/health/v1/health_pb.js";
import { overloaded } from "../../platform/failure.js";
import type { HttpRoute } from "../../platform/http/route.js";
import type { Endpoint } from "./endpoint.js";
import { toStatus } from "./grpc-call.js";

/** A reflection stream can hold an answer with every descriptor, which takes far more memory than its request. */
const MOST_REFLECTION_STREAMS = 100;

/** Give the result to a library in place of `server`. When the library adds its service, `guard` wraps the handler `name`. */
function guarding<Call>(
  server: Server,
  name: string,
  guard: (call: Call, handle: (call: Call) => void) => void,
): Server {
  const addService: Server["addService"] = (service, handlers) => {
    const handle = handlers[name] as ((call: Call) => void) | undefined;
    if (!handle) throw new Error(`The library has no handler named ${name}.`);
    server.addService(service, { ...handlers, [name]: ((call: Call) => guard(call, handle)) as UntypedHandleCall });
  };
  return { addService } as Server;
}

/** Returns the function that sets the status of every service. */
export function addHealth(server: Server, endpoints: Endpoint[]): (serving: boolean) => void {
  const names = new Set(["", ...endpoints.map(({ method }) => method.parent.typeName)]);
  const health = new HealthImplementation();
  health.addToServer(
    guarding<ServerWritableStream<{ service: string }, object>>(server, "watch", (call, handle) => {
      // The library would keep every name that it was ever asked about.
      if (names.has(call.request.service)) handle(call);
      else call.write({ status: "SERVICE_UNKNOWN" });
    }),
  );
  return (serving) => {
    for (const name of names) health.setStatus(name, serving ? "SERVING" : "NOT_SERVING");
  };
}

export function addReflection(server: Server, endpoints: Endpoint[]): void {
  let open = 0;
  new ReflectionService(definitionOf(endpoints)).addToServer(
    guarding<ServerDuplexStream<object, object>>(server, "ServerReflectionInfo", (call, handle) => {
      if (open >= MOST_REFLECTION_STREAMS) return void call.emit("error", toStatus(overloaded("reflection calls")));
      open++;
      call.once("cancelled", () => open--);
      handle(call);
      // The library answers every request, whether or not its earlier answers were read.
      call.on("data", () => call.writableNeedDrain && call.pause()).on("drain", () => call.resume());
    }),
  );
}

function withImports(file: DescFile): DescFile[] {
  return [...file.dependencies.flatMap(withImports), file];
}

type Definition = ConstructorParameters<typeof ReflectionService>[0];

function definitionOf(endpoints: Endpoint[]): Definition {
  const roots = new Set([
    ...endpoints.map(({ method }) => method.parent.file),
    file_health_v1_health,
    // grpcurl needs these types to print the details of an error.
    file_google_rpc_error_details,
  ]);
  const comments = readComments();
  const fileDescriptorProtos = [...new Set([...roots].flatMap(withImports))].map((file) =>
    // protobuf-es moves a generated file's imports out of its descriptor.
    Buffer.from(
      toBinary(FileDescriptorProtoSchema, {
        ...file.proto,
        dependency: file.dependencies.map(({ proto }) => proto.name),
        sourceCodeInfo: comments.get(file.proto.name),
      }),
    ),
  );
  const definition = { format: "Protocol Buffer 3 DescriptorProto", type: {}, fileDescriptorProtos } as const;
  return { tenantry: definition } as Definition;
}

// The build writes both files to dist/, whether this one runs from src/ or from dist/src/.
const DIST = new URL(import.meta.url.endsWith(".ts") ? "../../../dist/" : "../../../", import.meta.url);

/** The protos' comments by file name. Generated code leaves them out of its descriptors. */
function readComments(): Map<string, SourceCodeInfo | undefined> {
  const { file } = fromBinary(FileDescriptorSetSchema, readFileSync(new URL("comments.binpb", DIST)));
  return new Map(file.map(({ name, sourceCodeInfo }) => [name, sourceCodeInfo]));
}

export function openApiRoute(): HttpRoute {
  let document: Buffer | undefined;
  return {
    path: "/openapi.json",
    async handle(_request, response): Promise<void> {
      document ??= await readFile(new URL("openapi.json", DIST));
      response.writeHead(200, { "content-type": "application/json", "access-control-allow-origin": "*" }).end(document);
    },
  };
}
