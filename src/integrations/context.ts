import type { AccessContext } from "../access/context.js";
import type { IdentityContext } from "../identity/context.js";
import type { Outbound } from "../platform/outbound/outbound.js";
import type { Wakeups } from "../platform/redis/wakeups.js";

/** The adapters for other systems call the operations of every area below them, and webhooks call out. */
export type IntegrationsContext = IdentityContext &
  AccessContext & { readonly wakeups: Wakeups; readonly outbound: Outbound };
