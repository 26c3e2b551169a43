// The most that a grpc-js server can do here: it parses the same request, and sends a fixed answer of the same size.
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import {
  CheckPermissionRequestSchema,
  CheckPermissionResponseSchema,
} from "../../dist/gen/tenantry/v1/permission_service_pb.js";

const server = new Server({ "grpc.enable_channelz": 0 });
server.register(
  "/tenantry.v1.PermissionService/CheckPermission",
  ({ request: { subject, tenantId } }, respond) =>
    respond(null, { allowed: true, reason: 1, accountId: subject.kind.value, tenantId, role: "editor" }),
  (reply) => {
    const bytes = toBinary(CheckPermissionResponseSchema, create(CheckPermissionResponseSchema, reply));
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  },
  (bytes) => fromBinary(CheckPermissionRequestSchema, bytes),
  "unary",
);
server.bindAsync(`127.0.0.1:${process.env.PORT}`, ServerCredentials.createInsecure(), (error) => {
  if (error) throw error;
});
