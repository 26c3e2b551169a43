import { createServer } from "node:http";
import type { Logger } from "pino";
import { appointFirstSuperAdmin } from "./admin/first-super-admin.js";
import type { App } from "./app.js";
import { Loop } from "./background/loop.js";
import type { Settings } from "./config/settings.js";
import { routeRequests } from "./http/router.js";
import { startMailSender } from "./mail/sender.js";
import { connectRoute } from "./rpc/connect-adapter.js";
import { endpointsOf } from "./rpc/endpoint.js";
import { createGrpcServer } from "./rpc/grpc-server.js";
import { Pipeline } from "./rpc/pipeline.js";
import { hostAndPort, listen, listenGrpc } from "./wiring/listen.js";
import { openApp } from "./wiring/open-app.js";
import { httpRoutes } from "./wiring/routes.js";
import { SERVICES } from "./wiring/services.js";
import { Teardown } from "./wiring/teardown.js";

const ACTIVITY_PAUSE_MS = 1000;

export interface RunningServer {
  app: App;
  /** host:port */
  grpcAddress: string;
  httpUrl: string;
  stop(): Promise<void>;
}

export async function startServer(settings: Settings, log: Logger): Promise<RunningServer> {
  const endpoints = endpointsOf(SERVICES);
  const { app, close } = await openApp(settings, log);
  const teardown = new Teardown(log);
  teardown.add(close);
  try {
    await appointFirstSuperAdmin(app);
    teardown.add(startMailSender(app));
    const activity = new Loop("activity", ACTIVITY_PAUSE_MS, log, () => app.activity.write().then(() => false));
    teardown.add(() => activity.stop());

    const { host } = settings;
    const reachableHost = host === "0.0.0.0" || host === "::" ? "localhost" : host;
    const pipeline = new Pipeline(app);

    const rpcRoutes = endpoints.map((endpoint) => connectRoute(pipeline, endpoint, settings.maxMessageBytes));
    const http = createServer(routeRequests([...rpcRoutes, ...httpRoutes(app)], log));
    const httpPort = await listen(http, host, settings.httpPort, "TENANTRY_HTTP_PORT");
    teardown.add(() => http.close().closeAllConnections());
    const httpUrl = `http://${hostAndPort(reachableHost, httpPort)}`;
    app.webUrl ||= httpUrl;

    const grpc = createGrpcServer(settings, pipeline, endpoints);
    teardown.add(() => grpc.server.forceShutdown());
    const grpcPort = await listenGrpc(grpc.server, host, settings.grpcPort);
    grpc.setServing(true);

    return { app, grpcAddress: hostAndPort(reachableHost, grpcPort), httpUrl, stop: () => teardown.run() };
  } catch (error) {
    await teardown.run();
    throw error;
  }
}
