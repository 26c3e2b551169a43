import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { applyModelAtStart } from "../admin/model/store.js";
import { appointFirstSuperAdmin } from "../admin/system-roles.js";
import type { Settings } from "../platform/config/settings.js";
import { readTls } from "../platform/config/tls.js";
import type { Finding } from "../platform/finding.js";
import { createHttpServer } from "../platform/http/http-server.js";
import { allowOrigins, routeRequests } from "../platform/http/route.js";
import { withTimeout } from "../platform/timers.js";
import { readModelFile } from "../policy/model/read-model.js";
import type { App } from "./app.js";
import { startJobs } from "./background/jobs.js";
import { metricsRoute } from "./observability/metrics-route.js";
import { healthRoutes, Readiness } from "./observability/readiness.js";
import { startTracing } from "./observability/tracing.js";
import { connectRoute } from "./rpc/connect-route.js";
import { endpointsOf } from "./rpc/endpoint.js";
import { createGrpcServer } from "./rpc/grpc-server.js";
import { Pipeline } from "./rpc/pipeline.js";
import { serveAdapters } from "./rpc/serve-adapters.js";
import { documentRoutes, openAdapters } from "./wiring/adapters.js";
import { hostAndPort, limitConnections, listen } from "./wiring/listen.js";
import { openApp } from "./wiring/open-app.js";
import { SERVICES } from "./wiring/services.js";
import { Teardown } from "./wiring/teardown.js";

const LAST_SPANS_MS = 2000;

export interface RunningServer {
  app: App;
  /** host:port */
  grpcAddress: string;
  httpUrl: string;
  /** What the start found out about the connection to the database. */
  findings: Finding[];
  /** Turns readiness off, lets calls finish, and closes everything, in bounded time. */
  stop(): Promise<void>;
}

export async function startServer(settings: Settings, log: Logger): Promise<RunningServer> {
  const endpoints = endpointsOf(SERVICES);
  const tls = readTls(settings);
  const modelFile = settings.modelFile && readModelFile(settings.modelFile);
  const opened = await openApp(settings, log);
  const { app } = opened;
  const teardown = new Teardown(log);
  teardown.add(opened.close);
  let stopBy: number | undefined;
  /** Calls and background jobs share the one shutdown timeout. */
  function inTime<Result>(work: Promise<Result>): Promise<Result | undefined> {
    stopBy ??= performance.now() + settings.shutdownTimeoutMs;
    return withTimeout(stopBy - performance.now(), work);
  }
  try {
    if (modelFile) await applyModelAtStart(app, modelFile);
    const adapters = await openAdapters(app);
    await appointFirstSuperAdmin(app);
    const tracing = await startTracing(settings, log);
    teardown.add(() => tracing && withTimeout(LAST_SPANS_MS, tracing.stop()));
    const stopJobs = startJobs(app);
    teardown.add(() => inTime(stopJobs()));
    const readiness = new Readiness(opened.probePool, log);
    teardown.add(() => readiness.stop());

    const pipeline = new Pipeline(app, tracing);
    const routes = [
      ...endpoints.map((endpoint) =>
        allowOrigins(settings.corsOrigins, connectRoute(pipeline, endpoint, settings.maxMessageBytes)),
      ),
      ...healthRoutes(readiness),
      metricsRoute(opened, pipeline, readiness),
      ...documentRoutes(app),
    ];
    const http = createHttpServer(
      settings,
      tls,
      log,
      serveAdapters(app, pipeline, adapters, routeRequests(routes, log)),
    );
    const grpc = createGrpcServer(settings, tls, pipeline, endpoints);
    teardown.add(() => grpc.close());
    readiness.follow(grpc.setServing);
    for (const server of [http.server, grpc.listener]) {
      teardown.add(limitConnections(server, settings, () => pipeline.counts.refused("connections")));
    }

    const { host } = settings;
    const reachableHost = host === "0.0.0.0" || host === "::" ? "localhost" : host;
    const httpPort = await listen(http.server, host, settings.httpPort, "TENANTRY_HTTP_PORT");
    const httpUrl = `${tls ? "https" : "http"}://${hostAndPort(reachableHost, httpPort)}`;
    app.webUrl ||= httpUrl;
    const grpcPort = await listen(grpc.listener, host, settings.grpcPort, "TENANTRY_GRPC_PORT");
    for (const server of [http.server, grpc.listener]) {
      server.on("error", (error) => log.warn({ err: error }, "a connection could not be accepted"));
    }

    teardown.add(async () => {
      readiness.stop();
      await sleep(settings.shutdownDelayMs);
      pipeline.endStreams();
      const drained = await inTime(Promise.all([http.drain(), grpc.drain()]));
      if (!drained) log.warn(pipeline.capacity.inFlight, "the shutdown timeout passed, and open calls are cut off");
    });
    const grpcAddress = hostAndPort(reachableHost, grpcPort);
    return { app, grpcAddress, httpUrl, findings: opened.findings, stop: () => teardown.run() };
  } catch (error) {
    await teardown.run();
    throw error;
  }
}
