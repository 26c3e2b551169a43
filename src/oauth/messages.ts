import type { IdentitySchema } from "../../gen/tenantry/v1/account_pb.js";
import type { Reply } from "../rpc/handler.js";
import { timestampOf } from "../rpc/timestamps.js";
import type { IdentityRow } from "./link-identity.js";

export function identityMessage({ provider, openId, createdAt, updatedAt }: IdentityRow): Reply<typeof IdentitySchema> {
  return { provider, openId, createdAt: timestampOf(createdAt), updatedAt: timestampOf(updatedAt) };
}
