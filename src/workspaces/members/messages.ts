import type { MemberSchema } from "../../../gen/tenantry/v1/tenant_pb.js";
import type { AccountRow } from "../../core/account/entities.js";
import { type MemberAccount, memberAccountMessage } from "../../core/account/messages.js";
import type { Call } from "../../core/calls/call.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import { extended, type Reply } from "../../platform/reply.js";
import type { MembershipRow } from "./entities.js";

/** Which of a member's identifiers a caller gets. */
export interface Shown {
  email: boolean;
  externalId: boolean;
}

const TO_MEMBERS: Shown = { email: true, externalId: false };
export const EVERYTHING: Shown = { email: true, externalId: true };

export function shownTo({ caller }: Call): Shown {
  return caller.type === "service_key" ? { email: caller.scopes.includes("emails"), externalId: true } : TO_MEMBERS;
}

export const MEMBERSHIP_FIELDS = ["role", "deactivated", "invitedBy", "createdAt"] as const;

export function memberMessage(
  membership: Pick<MembershipRow, (typeof MEMBERSHIP_FIELDS)[number]>,
  account: MemberAccount & Pick<AccountRow, "externalId">,
  shown: Shown = TO_MEMBERS,
): Reply<typeof MemberSchema> {
  return {
    account: extended(memberAccountMessage(account), {
      email: (shown.email && account.email) || "",
      externalId: (shown.externalId && account.externalId) || "",
    }),
    role: membership.role,
    deactivated: membership.deactivated,
    invitedBy: membership.invitedBy ?? "",
    createdAt: timestampOf(membership.createdAt),
  };
}
