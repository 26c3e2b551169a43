import { optional, variable } from "./environment.js";
import * as kind from "./kinds.js";

/** TLS, capacity, shutdown and tracing. */
export const OPERATION_VARIABLES = {
  tlsCertFile: optional(
    "TENANTRY_TLS_CERT_FILE",
    kind.text,
    "A PEM certificate, followed by its chain. Set, both ports speak only TLS.",
  ),
  tlsKeyFile: optional("TENANTRY_TLS_KEY_FILE", kind.text, "The certificate's private key, as unencrypted PEM."),
  tlsClientCaFile: optional(
    "TENANTRY_TLS_CLIENT_CA_FILE",
    kind.text,
    "PEM certificates of authorities. Set, a client needs a certificate from one of them.",
  ),
  tlsClientPorts: variable(
    "TENANTRY_TLS_CLIENT_PORTS",
    kind.oneOf("both", "grpc"),
    "both",
    "Which ports ask for a client certificate. `grpc` leaves the HTTP port open to browsers.",
  ),
  corsOrigins: variable(
    "TENANTRY_CORS_ORIGINS",
    kind.origins,
    "",
    "Origins, with commas between, whose pages may call RPCs on the HTTP port.",
  ),
  workers: variable(
    "TENANTRY_WORKERS",
    kind.workers,
    "1",
    "Processes that share both ports. `auto` is one for each core, within a container's CPU quota. Limits and pools are per process.",
  ),
  maxChecks: variable(
    "TENANTRY_MAX_CHECKS",
    kind.integer(1, 1_000_000),
    "10000",
    "Check and batch check calls in flight on one replica.",
  ),
  maxCommands: variable(
    "TENANTRY_MAX_COMMANDS",
    kind.integer(1, 100_000),
    "1000",
    "All other unary calls in flight on one replica.",
  ),
  maxStreams: variable("TENANTRY_MAX_STREAMS", kind.integer(1, 100_000), "1000", "Open watches on one replica."),
  maxConnections: variable("TENANTRY_MAX_CONNECTIONS", kind.integer(1, 1_000_000), "4096", "Connections to each port."),
  maxCallsPerConnection: variable(
    "TENANTRY_MAX_CALLS_PER_CONNECTION",
    kind.integer(1, 100_000),
    "1000",
    "Concurrent HTTP/2 streams on one gRPC connection. A client queues the rest.",
  ),
  maxBufferedBytes: variable(
    "TENANTRY_MAX_BUFFERED_BYTES",
    kind.integer(65_536, 2 ** 34),
    "134217728",
    "Request bytes held at once by one replica; at least four times the largest request.",
  ),
  clientSharePercent: variable(
    "TENANTRY_CLIENT_SHARE_PERCENT",
    kind.integer(1, 100),
    "50",
    "How much of a port's connections, and of the request bytes, one client IP may hold. Trusted proxies have no such limit.",
  ),
  receiveTimeoutMs: variable(
    "TENANTRY_RECEIVE_TIMEOUT",
    kind.duration,
    "30s",
    "How long a request may take to arrive. HTTP headers and the TLS handshake get a third of it.",
  ),
  sendTimeoutMs: variable(
    "TENANTRY_SEND_TIMEOUT",
    kind.duration,
    "1m",
    "How long output to a watcher, or to any HTTP caller, may stay blocked before that caller is cut off.",
  ),
  shutdownDelayMs: variable(
    "TENANTRY_SHUTDOWN_DELAY",
    kind.timeout,
    "0s",
    "How long a stopping replica goes on serving while it reports not ready, for load balancers to notice.",
  ),
  shutdownTimeoutMs: variable(
    "TENANTRY_SHUTDOWN_TIMEOUT",
    kind.timeout,
    "20s",
    "How long calls in flight then get to finish.",
  ),
  cleanUpIntervalMs: variable("TENANTRY_CLEANUP_INTERVAL", kind.pause, "10m", "How often expired rows are removed."),
  otlpEndpoint: optional(
    "OTEL_EXPORTER_OTLP_ENDPOINT",
    kind.url("http", "https"),
    "An OTLP/HTTP collector. Set, traces go to `/v1/traces` under it.",
  ),
  otlpTracesEndpoint: optional(
    "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT",
    kind.url("http", "https"),
    "The whole URL for traces, in place of the one above.",
  ),
  otelDisabled: optional("OTEL_SDK_DISABLED", kind.text, "`true` turns traces off."),
  otelExporters: variable("OTEL_TRACES_EXPORTER", kind.text, "otlp", "`none` turns traces off."),
  otlpProtocol: optional(
    "OTEL_EXPORTER_OTLP_PROTOCOL",
    kind.text,
    "Traces are always sent as `http/json`. `grpc` earns a warning.",
  ),
};

/** Requests to addresses that users gave. */
export const OUTBOUND_VARIABLES = {
  allowedNetworks: variable(
    "TENANTRY_WEBHOOK_ALLOWED_NETWORKS",
    kind.networks,
    "",
    "Private or loopback CIDR ranges, with commas between, that webhooks and workspaces' sign-on connections may reach.",
  ),
  webhookDelivery: variable(
    "TENANTRY_WEBHOOK_DELIVERY",
    kind.flag,
    "true",
    "Whether this replica sends webhooks. Switch it off on replicas that are kept for checks, but not on all.",
  ),
  webhookTimeoutMs: variable(
    "TENANTRY_WEBHOOK_TIMEOUT",
    kind.timeout,
    "15s",
    "How long a webhook has to answer. Another replica takes over an attempt that has no outcome after twice this.",
  ),
  dnsServers: variable(
    "TENANTRY_DNS_SERVERS",
    kind.dnsServers,
    "",
    "DNS servers, with commas between, for the names in webhooks, sign-on connections and domain proofs. Unset, the machine's own.",
  ),
};
