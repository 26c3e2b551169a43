import { LockMode } from "@mikro-orm/core";
import {
  type Adapter,
  type AdapterAnswer,
  type Operation,
  operationName,
  refuseInText,
  textAnswer,
  urlOf,
} from "../../core/calls/adapter.js";
import type { Call } from "../../core/calls/call.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { hashToken, randomToken } from "../../platform/secrets/random.js";
import type { IdentityContext } from "../context.js";
import { setCodeCookie } from "../sessions/cookies.js";
import { openDetails, PROVIDER_FLOWS, sealDetails } from "./redeem-flow.js";
import { CALLBACK_PATH } from "./urls.js";

const NO_REFERRER = { "referrer-policy": "no-referrer" };

/**
 * Where providers send the browser. It only keeps their answer and passes the browser on: nothing is redeemed
 * until the client that began the flow shows its token.
 */
export function providerCallbackAdapter(app: IdentityContext): Adapter {
  const providerIn = (target: string): string => urlOf(target).pathname.slice(CALLBACK_PATH.length);
  const callback: Operation = {
    method: operationName("OAuth", "Callback"),
    lane: "commands",
    httpMethods: ["GET"],
    answer({ call, target }) {
      const query = urlOf(target).searchParams;
      const [provider, state] = [providerIn(target), query.get("state") ?? ""];
      return passBrowserOn(app, call, { provider, state, answer: `${query}`, intents: ["login", "link"] });
    },
    refuse: refuseInText,
  };
  return {
    prefix: CALLBACK_PATH,
    find: (target) => (app.providers.names.includes(providerIn(target)) ? callback : undefined),
  };
}

interface Callback {
  provider: string;
  state: string;
  answer: string;
  /**
   * The intent that the return page is told. The first is for a sign-in, and the second for a flow that a session
   * began.
   */
  intents: [string, string];
}

/** Keeps a provider's answer with its flow, and sends the browser to the flow's return URL. */
export async function passBrowserOn(app: IdentityContext, call: Call, callback: Callback): Promise<AdapterAnswer> {
  const next = await app.db.transaction(call, (tx) => keepAnswer(app, tx, call, callback));
  return next ? { status: 303, headers: { ...NO_REFERRER, location: next.href } } : unknownFlow();
}

export function unknownFlow(): AdapterAnswer {
  return textAnswer(400, "This sign-in is unknown, used or expired. Go back and start again.", NO_REFERRER);
}

/** Returns where the browser goes next. Of parallel calls with one state, only the first to lock it finds the flow. */
async function keepAnswer(
  app: IdentityContext,
  tx: Transaction,
  call: Call,
  { provider, state, answer, intents }: Callback,
): Promise<URL | undefined> {
  const flow = await PROVIDER_FLOWS.lookUp(
    tx,
    { stateHash: hashToken(state), provider, codeHash: null },
    { lockMode: LockMode.PESSIMISTIC_WRITE },
  );
  if (!flow) return undefined;
  const code = randomToken();
  flow.codeHash = hashToken(code);
  const details = openDetails(app.keyring, flow);
  flow.sealedDetails = sealDetails(app.keyring, flow.id, { ...details, answer });
  const next = new URL(flow.returnUrl);
  next.searchParams.set("intent", intents[flow.sessionId ? 1 : 0]);
  next.searchParams.set("code", code);
  if (details.linkDomain) {
    next.searchParams.set("domain", details.linkDomain);
    setCodeCookie(call, code, flow.expiresAt);
  }
  return next;
}
