import type { StartOAuthLinkRequest, StartOAuthLoginRequest } from "../../../gen/tenantry/v1/account_service_pb.js";
import { asAccount } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { newId } from "../../platform/db/columns.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { hashToken, randomToken } from "../../platform/secrets/random.js";
import { lockInvitation } from "../../workspaces/invitations/join-by-invitation.js";
import type { IdentityContext } from "../context.js";
import { requireProofForNewWayIn } from "../factors/fresh-proof.js";
import { requireCookieSupport, setFlowCookie } from "../sessions/cookies.js";
import type { SignInOptions } from "../sessions/sign-in.js";
import { ProviderFlowEntity } from "./entities.js";
import type { Checks } from "./provider.js";
import { providerUnavailable } from "./provider-failure.js";
import { sealDetails } from "./redeem-flow.js";
import { callbackUrl, chooseReturnUrl } from "./urls.js";

export interface Started {
  authorizationUrl: string;
  flowToken: string;
}

interface PreparedFlow {
  store(tx: Transaction, sessionId: string | null): Promise<void>;
  /** Gives the client its flow token, in the body or as a cookie. Call it after the commit. */
  deliver(): Started;
}

export async function startOAuthLogin(
  app: IdentityContext,
  call: Call,
  request: StartOAuthLoginRequest,
): Promise<Started> {
  const { useCookies, rememberMe, invitationToken } = request;
  const flow = await prepareFlow(app, call, installTarget(app, request.provider), request.returnUrl, {
    useCookies,
    rememberMe,
    invitationToken,
  });
  await app.db.transaction(call, async (tx) => {
    // An invalid invitation is reported now, before the person is sent to the provider.
    if (invitationToken) await lockInvitation(app, tx, invitationToken);
    await flow.store(tx, null);
  });
  return flow.deliver();
}

export async function startOAuthLink(
  app: IdentityContext,
  call: Call,
  request: StartOAuthLinkRequest,
): Promise<Started> {
  const flow = await prepareFlow(app, call, installTarget(app, request.provider), request.returnUrl, {
    useCookies: request.useCookies,
    rememberMe: false,
  });
  await asAccount(app, call, async (tx, account) => {
    await requireProofForNewWayIn(app, tx, call, account);
    await flow.store(tx, call.credential.sessionId);
  });
  return flow.deliver();
}

/** Where a flow sends the browser. */
export interface FlowTarget {
  /** Stored with the flow, so that only this provider's callback can answer it. */
  name: string;
  redirectUri: string;
  /** See `FlowDetails`. */
  linkDomain?: string | undefined;
  authorizationUrl(checks: Checks): Promise<URL>;
}

function installTarget(app: IdentityContext, name: string): FlowTarget {
  const provider = app.providers.get(name);
  return {
    name,
    redirectUri: callbackUrl(app, name),
    authorizationUrl: (checks) =>
      provider.authorizationUrl(checks).catch((error: unknown) => {
        throw providerUnavailable(name, error);
      }),
  };
}

export async function prepareFlow(
  app: IdentityContext,
  call: Call,
  target: FlowTarget,
  askedReturnUrl: string,
  options: SignInOptions,
): Promise<PreparedFlow> {
  if (options.useCookies) requireCookieSupport(call);
  const returnUrl = chooseReturnUrl(app, askedReturnUrl);
  await app.providers.startsPerIp.take(call.ip);

  const { redirectUri, linkDomain } = target;
  const checks = { redirectUri, state: randomToken(), nonce: randomToken(), codeVerifier: randomToken() };
  const { href: authorizationUrl } = await target.authorizationUrl(checks);
  const id = newId();
  const flowToken = randomToken();
  const expiresAt = new Date(Date.now() + app.settings.oauthFlowMs);
  return {
    async store(tx, sessionId): Promise<void> {
      tx.em.create(ProviderFlowEntity, {
        id,
        provider: target.name,
        stateHash: hashToken(checks.state),
        tokenHash: hashToken(flowToken),
        sessionId,
        returnUrl,
        sealedDetails: sealDetails(app.keyring, id, { checks, options, linkDomain, answer: "" }),
        expiresAt,
      });
    },
    deliver(): Started {
      if (!options.useCookies) return { authorizationUrl, flowToken };
      setFlowCookie(call, flowToken, expiresAt);
      return { authorizationUrl, flowToken: "" };
    },
  };
}
