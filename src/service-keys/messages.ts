import { timestampFromDate } from "@bufbuild/protobuf/wkt";
import type { ServiceKeySchema } from "../../gen/tenantry/v1/admin_service_pb.js";
import type { Reply } from "../rpc/handler.js";
import type { ServiceKeyRow } from "./entities.js";

export function serviceKeyMessage({
  id,
  name,
  scopes,
  secretHint,
  createdAt,
}: ServiceKeyRow): Reply<typeof ServiceKeySchema> {
  return { id, name, scopes, secretHint, createdAt: timestampFromDate(createdAt) };
}
