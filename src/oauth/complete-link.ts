import type {
  CompleteOAuthLinkRequest,
  CompleteOAuthLinkResponseSchema,
} from "../../gen/tenantry/v1/account_service_pb.js";
import { asAccount } from "../accounts/lock-account.js";
import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { linkIdentity } from "./link-identity.js";
import { identityMessage } from "./messages.js";
import { redeemFlow } from "./redeem-flow.js";

export async function completeOAuthLink(
  app: App,
  call: Call,
  request: CompleteOAuthLinkRequest,
): Promise<Reply<typeof CompleteOAuthLinkResponseSchema>> {
  const { person } = await redeemFlow(app, call, request, call.account.sessionId);
  const identity = await asAccount(app, call, (tx, account) => linkIdentity(app, tx, account.id, person));
  return { identity: identityMessage(identity) };
}
