import { Code } from "@connectrpc/connect";
import { ROOT_CONTEXT, SpanKind, SpanStatusCode, type TextMapGetter } from "@opentelemetry/api";
import { ExportResultCode, W3CTraceContextPropagator } from "@opentelemetry/core";
import { OTLPTraceExporter } from "@opentelemetry/exporter-trace-otlp-http";
import { defaultResource, detectResources, envDetector, resourceFromAttributes } from "@opentelemetry/resources";
import { BasicTracerProvider, BatchSpanProcessor, type SpanExporter } from "@opentelemetry/sdk-trace-base";
import type { Logger } from "pino";
import type { Wire } from "../../core/calls/call.js";
import { connectionAdvice, connectionProblem } from "../../platform/connection-error.js";
import { reasonOf } from "../../platform/failure.js";
import type { Tracing } from "./tracing.js";

const HEADERS: TextMapGetter<Wire> = { keys: () => [], get: (wire, name) => wire.header(name) };
// A refusal of the caller's request is no error of the server's.
const SERVER_FAULTS = [Code.Internal, Code.Unavailable, Code.DeadlineExceeded];

function explain(error: Error | undefined): string {
  const variable = "OTEL_EXPORTER_OTLP_ENDPOINT";
  const status = (error as { code?: unknown } | undefined)?.code;
  if (status === 401 || status === 403) return `(it answered ${status}). Check OTEL_EXPORTER_OTLP_HEADERS.`;
  if (typeof status === "number") return `(it answered ${status}). Check ${variable}.`;
  const problem = connectionProblem(error);
  if (problem) return `(${problem.words}). ${connectionAdvice(problem, variable)}`;
  return `(it is overloaded, or does not speak OTLP over HTTP). Check ${variable}.`;
}

/** The SDK drops spans in silence. This logs each change between failure and success. */
function reporting(exporter: SpanExporter, log: Logger): SpanExporter {
  let last: string | undefined;
  return {
    export: (spans, done) =>
      exporter.export(spans, (result) => {
        const problem = result.code === ExportResultCode.SUCCESS ? undefined : explain(result.error);
        if (problem && problem !== last) log.warn({ check: "traces" }, `The collector takes no traces ${problem}`);
        if (last && !problem) log.info("traces are exported again");
        last = problem;
        done(result);
      }),
    shutdown: () => exporter.shutdown(),
  };
}

/** One server span per call. The SDK reads the other standard variables: sampler, headers, batching, resource. */
export function exportTraces(url: string, log: Logger): Tracing {
  const provider = new BasicTracerProvider({
    resource: defaultResource()
      .merge(resourceFromAttributes({ "service.name": "tenantry" }))
      .merge(detectResources({ detectors: [envDetector] })),
    spanProcessors: [new BatchSpanProcessor(reporting(new OTLPTraceExporter({ url }), log))],
  });
  const tracer = provider.getTracer("tenantry");
  const propagator = new W3CTraceContextPropagator();
  return {
    start(call) {
      const { parent, name } = call.method;
      const context = propagator.extract(ROOT_CONTEXT, call.wire, HEADERS);
      const span = tracer.startSpan(`${parent.typeName}/${name}`, { kind: SpanKind.SERVER }, context);
      if (!span.isRecording()) return undefined;
      return {
        traceId: span.spanContext().traceId,
        end(failed) {
          span.setAttributes({
            "rpc.system": "methodKind" in call.method ? (call.wire.setCookie ? "connect_rpc" : "grpc") : "http",
            "rpc.service": parent.typeName,
            "rpc.method": name,
            "rpc.grpc.status_code": failed?.code ?? 0,
            "tenantry.request_id": call.requestId,
            "tenantry.caller": call.caller.type,
            "tenantry.reason": reasonOf(failed),
          });
          if (failed && SERVER_FAULTS.includes(failed.code)) span.setStatus({ code: SpanStatusCode.ERROR });
          span.end();
        },
      };
    },
    stop: () => provider.shutdown(),
  };
}
