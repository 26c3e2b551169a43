import { randomUUID } from "node:crypto";
import type { Access } from "../../../gen/tenantry/v1/options_pb.js";
import type { Actor, Origin } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Credential } from "../../policy/facts.js";

export interface AccountCaller {
  type: "account";
  id: string;
  superAdmin: boolean;
  credential: Credential;
}

export type Caller =
  | AccountCaller
  | { type: "service_key"; id: string; scopes: readonly string[] }
  | { type: "scim_token"; id: string }
  | { type: "anonymous" };

/**
 * The transport's view of a call: headers, peer and deadline. Getters keep the costly parts off the path of calls
 * that never ask.
 */
export interface Wire {
  /** Milliseconds since the epoch; Infinity for none. */
  readonly deadline: number;
  readonly peerAddress: string;
  /** Aborts when the caller goes away, and for a stream also when the server stops. */
  readonly signal: AbortSignal;
  header(name: string): string | undefined;
  /** Only the HTTP port has cookies. */
  readonly setCookie: ((cookie: string) => void) | undefined;
}

/**
 * A call's name in logs, metrics and traces. It is an RPC's descriptor, or an object of the same shape for an operation
 * of another protocol.
 */
export interface CallName {
  readonly parent: { readonly name: string; readonly typeName: string };
  readonly name: string;
}

export type ClientIp = (peerAddress: string, forwardedFor: string | undefined) => string;

const ANONYMOUS: Caller = { type: "anonymous" };
const REQUEST_ID = /^[\w.:-]{1,128}$/;

export class Call implements Origin {
  caller: Caller = ANONYMOUS;
  /** The request's workspace with "current" resolved. Set where the RPC declares a permission or names one. */
  tenantId = "";
  /** A service key that has not been checked in advance, because `loadFacts` reads it in one query with the facts. */
  serviceKey: { secret: string; read: boolean } | undefined = undefined;
  private id: string | undefined;

  constructor(
    readonly method: CallName,
    readonly access: Access,
    readonly wire: Wire,
    private readonly clientIp: ClientIp,
  ) {}

  get actor(): Actor {
    return this.caller;
  }

  get ip(): string {
    return this.clientIp(this.wire.peerAddress, this.wire.header("x-forwarded-for"));
  }

  get deadline(): number {
    return this.wire.deadline;
  }

  get requestId(): string {
    if (this.id === undefined) {
      const given = this.wire.header("x-request-id") ?? "";
      this.id = REQUEST_ID.test(given) ? given : randomUUID();
    }
    return this.id;
  }

  /** The caller, in an RPC that only accounts may call. */
  get account(): AccountCaller {
    if (this.caller.type !== "account") throw failure("CALLER_NOT_ALLOWED", "Only a signed-in account may do this.");
    return this.caller;
  }

  get credential(): Credential {
    return this.account.credential;
  }
}

const BEARER = /^bearer +(\S+) *$/i;

export function bearerOf(call: Call): string | undefined {
  const header = call.wire.header("authorization");
  // A header in another scheme counts as a credential, and a bad one.
  return header ? (BEARER.exec(header)?.[1] ?? "") : undefined;
}
