import { collectDefaultMetrics, Registry } from "prom-client";
import { DecisionReasonSchema } from "../../../gen/tenantry/v1/permission_pb.js";
import { codeName } from "../../platform/failure.js";
import type { HttpRoute } from "../../platform/http/route.js";
import { withTimeout } from "../../platform/timers.js";
import { rpcName } from "../rpc/endpoint.js";
import type { Pipeline } from "../rpc/pipeline.js";
import type { OpenApp } from "../wiring/open-app.js";
import { ofAllWorkers } from "../workers/metrics.js";
import type { Readiness } from "./readiness.js";

const OUTBOX_TIMEOUT_MS = 1000;

interface Outbox {
  depth: number;
  oldest: Date | null;
  /** When the most overdue webhook delivery was due. */
  due: Date | null;
}

let processRegistry: Registry | undefined;

/** One metric in Prometheus's text format. Each sample is the rest of its line after the metric's name. */
function metric(name: string, type: string, help: string, samples: string[]): string {
  const full = `tenantry_${name}`;
  return [`# HELP ${full} ${help}`, `# TYPE ${full} ${type}`, ...samples.map((sample) => full + sample), ""].join("\n");
}

function gauge(name: string, help: string, value: number | boolean | undefined): string {
  return metric(name, "gauge", help, value === undefined ? [] : [` ${Number(value)}`]);
}

function labelled(label: string, values: [string, number][], others = ""): string[] {
  return values.map(([name, value]) => `{${others}${label}="${name}"} ${value}`);
}

function callMetrics({ counts, capacity }: Pipeline): string[] {
  const rpcs = [...counts.rpcs].map(([method, own]) => ({ label: `rpc="${rpcName(method)}"`, ...own }));
  const calls = rpcs.flatMap(({ label, codes }) =>
    [...codes].flatMap((count, code) => (count ? `{${label},code="${code ? codeName(code) : "ok"}"} ${count}` : [])),
  );
  const durations = rpcs.flatMap(({ label, seconds }) => seconds.samples(label));
  const decisions = DecisionReasonSchema.values
    .filter(({ number }) => number > 0)
    .map(({ localName, number }): [string, number] => [localName, counts.decisions[number] ?? 0]);
  return [
    metric("calls_total", "counter", "Finished calls.", calls),
    metric("call_duration_seconds", "histogram", "Time from a whole request to its answer.", durations),
    metric("decisions_total", "counter", "Answers to checks, batched ones included.", labelled("reason", decisions)),
    metric("calls_in_flight", "gauge", "Calls being served.", labelled("kind", Object.entries(capacity.inFlight))),
    metric("refusals_total", "counter", "Work turned away at a limit.", labelled("limit", [...counts.refusals])),
    gauge("buffered_bytes", "Request bytes held.", capacity.bufferedBytes),
  ];
}

export function metricsRoute(opened: OpenApp, pipeline: Pipeline, readiness: Readiness): HttpRoute {
  if (!processRegistry) {
    processRegistry = new Registry();
    collectDefaultMetrics({ register: processRegistry });
  }
  const registry = processRegistry;
  let reading: Promise<Outbox | undefined> | undefined;

  /** Scrapes at the same time share one query. Without the database, the other metrics still go out. */
  function readOutbox(): Promise<Outbox | undefined> {
    reading ??= opened.probePool
      .query<Outbox>(`select count(*)::int as depth, min(created_at) as oldest, (
        select min((select min(next_attempt_at) from webhook_deliveries where webhook_id = w.id and status = 'pending'))
        from webhooks w where w.status = 'enabled') as due from outbox`)
      .then(({ rows }) => rows[0])
      .catch(() => undefined)
      .finally(() => {
        reading = undefined;
      });
    return withTimeout(OUTBOX_TIMEOUT_MS, reading);
  }

  async function readOwn(): Promise<string> {
    const pools = Object.entries(opened.poolUse()).flatMap(([pool, use]) =>
      labelled("state", Object.entries(use), `pool="${pool}",`),
    );
    return [
      ...callMetrics(pipeline),
      metric("check_batch_size", "histogram", "Look-ups per query.", opened.app.facts.batchSizes.samples()),
      metric("database_connections", "gauge", "Connections of each pool, and requests waiting for one.", pools),
      gauge("redis_up", "Whether Redis answers.", opened.redis && opened.redis.up === true),
      gauge("ready", "Whether this replica is ready.", readiness.state === "ready"),
      await registry.metrics(),
    ].join("");
  }
  const readAll = opened.app.settings.workers > 1 ? ofAllWorkers(readOwn) : readOwn;

  return {
    path: "/metrics",
    async handle(_request, response) {
      const outbox = await readOutbox();
      const outboxAge = outbox && (outbox.oldest ? (Date.now() - outbox.oldest.getTime()) / 1000 : 0);
      const webhookLag = outbox && (outbox.due ? Math.max(0, Date.now() - outbox.due.getTime()) / 1000 : 0);
      const text = [
        gauge("outbox_depth", "Mails not yet sent, by all replicas.", outbox?.depth),
        gauge("outbox_oldest_seconds", "Age of the oldest of them.", outboxAge),
        gauge("webhook_lag_seconds", "How long the most overdue webhook delivery has waited for its turn.", webhookLag),
        await readAll(),
      ].join("");
      response.writeHead(200, { "content-type": registry.contentType, "cache-control": "no-store" }).end(text);
    },
  };
}
