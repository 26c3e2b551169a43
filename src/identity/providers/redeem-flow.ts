import type { Call } from "../../core/calls/call.js";
import { OneTimeSecrets } from "../../core/challenges/one-time-secrets.js";
import { failure } from "../../platform/failure.js";
import type { Keyring } from "../../platform/secrets/keyring.js";
import { hashToken, sameSecret } from "../../platform/secrets/random.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import type { IdentityContext } from "../context.js";
import { readCodeCookie, readFlowCookie, requireCookieSupport, setFlowCookie } from "../sessions/cookies.js";
import type { SignInOptions } from "../sessions/sign-in.js";
import { ProviderFlowEntity, type ProviderFlowRow } from "./entities.js";
import { type Person, personOf } from "./person.js";
import type { Checks } from "./provider.js";
import { providerFailure } from "./provider-failure.js";

/** What a flow keeps encrypted. */
export interface FlowDetails {
  checks: Checks;
  options: SignInOptions;
  /**
   * One of the workspace's verified domains, which the console names when it asks the person to confirm. It is set only
   * if a link, and not a page, began the flow.
   */
  linkDomain?: string | undefined;
  /** What the provider sent to the callback: its query, or a SAML response; empty until then. */
  answer: string;
}

export function sealDetails(keyring: Keyring, flowId: string, details: FlowDetails): string {
  return keyring.seal(JSON.stringify(details), sealContext(SEALED.oauthFlow, flowId));
}

export function openDetails(keyring: Keyring, flow: ProviderFlowRow): FlowDetails {
  return JSON.parse(keyring.open(flow.sealedDetails, sealContext(SEALED.oauthFlow, flow.id))) as FlowDetails;
}

export interface Redeemed {
  person: Person;
  options: SignInOptions;
}

interface FlowProof {
  flowToken: string;
  code: string;
}

export const PROVIDER_FLOWS: OneTimeSecrets<ProviderFlowRow> = new OneTimeSecrets<ProviderFlowRow>(
  ProviderFlowEntity,
  flowInvalid,
);

export function flowInvalid(): Error {
  return failure("TOKEN_INVALID", "This flow is unknown, used, expired or was begun elsewhere. Start again.");
}

/**
 * Uses a flow up, and returns what it kept. `sessionId` is the session that began it, or null for a sign-in, so that a
 * flow for linking cannot sign in, nor the reverse.
 */
export async function takeFlow(
  app: IdentityContext,
  call: Call,
  request: FlowProof,
  sessionId: string | null,
): Promise<FlowDetails & { name: string }> {
  const tokenHash = hashToken(request.flowToken || readFlowCookie(call) || "");
  const taken = await app.db.transaction(call, async (tx) => {
    const flow = await PROVIDER_FLOWS.redeem(tx, { tokenHash, codeHash: hashToken(request.code), sessionId });
    const details = openDetails(app.keyring, flow);
    if (details.options.useCookies) requireCookieSupport(call);
    // Any site can plant a flow's cookie with a link. Its provider can then fetch the code from the callback, and send
    // the browser with it to a page that completes without asking. Browsers send an Origin with every POST.
    const mayBePlanted = details.linkDomain && call.wire.header("origin");
    if (mayBePlanted && !sameSecret(readCodeCookie(call) ?? "", request.code)) throw flowInvalid();
    return { name: flow.provider, ...details };
  });
  if (taken.options.useCookies) setFlowCookie(call, "", new Date(0));
  return taken;
}

/** Uses a flow up, then asks its provider who signed in. No transaction is open while the provider is waited for. */
export async function redeemFlow(
  app: IdentityContext,
  call: Call,
  request: FlowProof,
  sessionId: string | null,
): Promise<Redeemed> {
  const { name, checks, options, answer } = await takeFlow(app, call, request, sessionId);
  const provider = app.providers.get(name);
  try {
    const profile = await provider.identify(new URL(`${checks.redirectUri}?${answer}`), checks);
    return { person: personOf(name, profile), options };
  } catch (error) {
    throw providerFailure(name, error);
  }
}
