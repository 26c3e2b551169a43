import { createHmac, randomBytes } from "node:crypto";
import { create, toJson } from "@bufbuild/protobuf";
import { EventSchema } from "../../../gen/tenantry/v1/event_pb.js";
import { eventMessage } from "../../core/events/messages.js";
import { OutboundError } from "../../platform/outbound/outbound.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import type { IntegrationsContext } from "../context.js";
import type { Attempt } from "./entities.js";
import type { Claimed, Outcome } from "./queue.js";

const HOUR = 3600;
const DAY = 24 * HOUR;
/** The pause after each failure, in seconds. */
const PAUSES = [5, 30, 300, 1800, 2 * HOUR, 5 * HOUR, 10 * HOUR, DAY, DAY];
// The answer's body means nothing. A short one is read so that the connection can be used again.
const MAX_ANSWER_BYTES = 16 * 1024;

/**
 * Makes one request, and returns what becomes of the delivery. If `stopping` aborts the request, the delivery goes back
 * to the queue with no attempt counted.
 */
export async function attemptDelivery(
  app: IntegrationsContext,
  claimed: Claimed,
  stopping: AbortSignal,
): Promise<Outcome> {
  const startedAt = Date.now();
  const { httpStatus, error, retryAfter = 0 } = await post(app, claimed, stopping);
  const now = Date.now();
  if (!httpStatus && stopping.aborted) return { claimed, status: "pending", nextAttemptAt: new Date(now) };
  const attempt: Attempt = { startedAt, durationMs: now - startedAt, httpStatus, error };
  const pause = PAUSES[claimed.failures];
  if (!error || !pause)
    return { claimed, attempt, status: error ? "failed" : "delivered", nextAttemptAt: new Date(now) };
  // The pause is cut by up to a tenth at random, so that deliveries which failed together are not retried together.
  const seconds = Math.max(pause * (1 - Math.random() / 10), Math.min(retryAfter, DAY));
  return { claimed, attempt, status: "pending", nextAttemptAt: new Date(now + seconds * 1000) };
}

async function post(
  app: IntegrationsContext,
  claimed: Claimed,
  signal: AbortSignal,
): Promise<Pick<Attempt, "httpStatus" | "error"> & { retryAfter?: number }> {
  try {
    const context = sealContext(SEALED.webhookSecret, claimed.webhook_id);
    const secrets = [claimed.sealed_secret, claimed.sealed_previous_secret].flatMap((sealed) =>
      sealed ? app.keyring.open(sealed, context) : [],
    );
    const before = claimed.external_id ? { ...claimed.before, external_id: claimed.external_id } : claimed.before;
    const data = toJson(EventSchema, create(EventSchema, eventMessage({ ...claimed, before })), {
      alwaysEmitImplicit: true,
    });
    const body = JSON.stringify({ type: claimed.type, timestamp: claimed.created_at, data });
    const { status, headers } = await app.outbound.send(claimed.url, {
      method: "POST",
      headers: { "content-type": "application/json", ...signedHeaders(secrets, claimed.id, body) },
      body,
      timeoutMs: app.settings.webhookTimeoutMs,
      maxBytes: MAX_ANSWER_BYTES,
      signal,
    });
    return { httpStatus: status, error: problemOf(status), retryAfter: Number(headers["retry-after"]?.[0]) || 0 };
  } catch (error) {
    if (error instanceof OutboundError) return { httpStatus: 0, error: error.message };
    app.log.warn({ err: error, webhookId: claimed.webhook_id }, "a delivery could not be prepared");
    return { httpStatus: 0, error: "The request could not be prepared. Tenantry's log says why." };
  }
}

function problemOf(status: number): string {
  if (status >= 200 && status < 300) return "";
  if (status >= 300 && status < 400) return "The answer is a redirect, which is not followed. Give the final URL.";
  return `The answer has the status ${status}.`;
}

// Secrets and signatures follow https://www.standardwebhooks.com.
const SECRET_PREFIX = "whsec_";

export function newWebhookSecret(): string {
  return SECRET_PREFIX + randomBytes(32).toString("base64");
}

/** The headers that identify and sign one attempt. A receiver accepts it if it knows any of the secrets. */
function signedHeaders(secrets: string[], id: string, body: string): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signatures = secrets.map((secret) => {
    const key = Buffer.from(secret.slice(SECRET_PREFIX.length), "base64");
    return `v1,${createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64")}`;
  });
  return { "webhook-id": id, "webhook-timestamp": timestamp, "webhook-signature": signatures.join(" ") };
}
