import { create, toBinary } from "@bufbuild/protobuf";
import { anyPack } from "@bufbuild/protobuf/wkt";
import { ConnectError } from "@connectrpc/connect";
import { Metadata, type StatusObject } from "@grpc/grpc-js";
import { StatusSchema } from "../../../gen/google/rpc/status_pb.js";

export function toStatus(error: unknown): StatusObject {
  const { code, rawMessage, details, metadata: headers } = ConnectError.from(error);
  const packed = details.flatMap((detail) =>
    "desc" in detail ? anyPack(detail.desc, create(detail.desc, detail.value)) : [],
  );
  const status = create(StatusSchema, { code, message: rawMessage, details: packed });
  const metadata = new Metadata();
  for (const [name, value] of headers) metadata.set(name, value);
  metadata.set("grpc-status-details-bin", Buffer.from(toBinary(StatusSchema, status)));
  return { code: code as number, details: rawMessage, metadata };
}
