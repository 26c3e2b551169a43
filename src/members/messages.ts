import type { MemberSchema } from "../../gen/tenantry/v1/tenant_pb.js";
import type { AccountRow } from "../accounts/entities.js";
import { memberAccountMessage } from "../accounts/messages.js";
import type { Reply } from "../rpc/handler.js";
import { timestampOf } from "../rpc/timestamps.js";
import type { MembershipRow } from "./entities.js";

export function memberMessage(membership: MembershipRow, account: AccountRow): Reply<typeof MemberSchema> {
  return {
    account: memberAccountMessage(account),
    role: membership.role,
    invitedBy: membership.invitedBy ?? "",
    createdAt: timestampOf(membership.createdAt),
  };
}
