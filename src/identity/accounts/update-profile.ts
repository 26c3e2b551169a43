import type { JsonObject } from "@bufbuild/protobuf";
import type { UpdateProfileRequest, UpdateProfileResponseSchema } from "../../../gen/tenantry/v1/account_service_pb.js";
import { asAccount } from "../../core/account/lock-account.js";
import { accountMessage, THEMES } from "../../core/account/messages.js";
import type { Call } from "../../core/calls/call.js";
import { storedName } from "../../core/calls/wire-values.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Reply } from "../../platform/reply.js";
import type { IdentityContext } from "../context.js";

// Each field's name in the entity, and its name in the API.
const FIELDS = [
  ["name", "name"],
  ["avatar", "avatar"],
  ["language", "language"],
  ["theme", "theme"],
  ["timeZone", "time_zone"],
] as const;

export function updateProfile(
  app: IdentityContext,
  call: Call,
  request: UpdateProfileRequest,
): Promise<Reply<typeof UpdateProfileResponseSchema>> {
  const wanted = { ...request, theme: storedName(THEMES, request.theme) };
  return asAccount(app, call, async (tx, account) => {
    const changed = FIELDS.filter(([key]) => wanted[key] !== undefined && wanted[key] !== account[key]);
    for (const [key] of changed) Object.assign(account, { [key]: wanted[key] });
    // The values are personal, and events are copied to other services, where closing the account cannot erase them.
    const after: JsonObject = { fields: changed.map(([, field]) => field) };
    if (changed.length > 0) recordEvent(tx, { type: "account.updated", target: ["account", account.id], after });
    await tx.em.flush();
    return { account: accountMessage(account) };
  });
}
