import type { ConnectError } from "@connectrpc/connect";
import type { Logger } from "pino";
import type { Call } from "../../core/calls/call.js";
import type { Settings } from "../../platform/config/settings.js";

export interface CallSpan {
  traceId: string;
  end(failed: ConnectError | undefined): void;
}

export interface Tracing {
  /** Starts a span for a call, or returns undefined if the call is not sampled. */
  start(call: Call): CallSpan | undefined;
  /** Sends the spans that are still waiting. */
  stop(): Promise<void>;
}

const TRACEPARENT = /^[\da-f]{2}-([\da-f]{32})-[\da-f]{16}-[\da-f]{2}/;

/** The caller's trace id, which is worth logging even where no span is made. */
export function callerTraceId(call: Call): string | undefined {
  return TRACEPARENT.exec(call.wire.header("traceparent") ?? "")?.[1];
}

/** Without a collector to send to, OpenTelemetry's SDK is not even loaded. */
export async function startTracing(settings: Settings, log: Logger): Promise<Tracing | undefined> {
  const { otlpTracesEndpoint, otlpEndpoint } = settings;
  const url = otlpTracesEndpoint ?? (otlpEndpoint && `${otlpEndpoint.replace(/\/+$/, "")}/v1/traces`);
  if (!url) return undefined;
  if (!/\botlp\b/i.test(settings.otelExporters)) {
    log.warn("OTEL_TRACES_EXPORTER is ignored: only otlp and none are supported.");
  }
  if (settings.otlpProtocol?.toLowerCase() === "grpc") {
    log.warn("OTEL_EXPORTER_OTLP_PROTOCOL is ignored: traces go as http/json, usually to a collector's port 4318.");
  }
  const { exportTraces } = await import("./otlp.js");
  log.info("traces are exported");
  return exportTraces(url, log);
}
