import cluster from "node:cluster";
import { join } from "node:path";
import { checkMailServer, checkMailSettings } from "../../core/mail/check-mail.js";
import { setupTokenOf } from "../../identity/accounts/setup.js";
import { checkProviderSettings } from "../../platform/config/oauth-providers.js";
import { readSettings, unknownVariables } from "../../platform/config/settings.js";
import { logFindings } from "../../platform/finding.js";
import { createLogger } from "../../platform/log.js";
import { checkWebUrl } from "../doctor/check-web-url.js";
import { type RunningServer, startServer } from "../server.js";
import { reportStarted, supervise } from "../workers/supervise.js";
import { logOutput } from "./log-output.js";
import { tuneEngine } from "./tune-engine.js";

const LAST_RESORT_MS = 10_000;
const LINGER_MS = 200;

function exitAfter(milliseconds: number, code: number): void {
  setTimeout(() => process.exit(code), milliseconds).unref();
}

/**
 * Returns the start-up message for a person to read. It goes to standard error, since standard output has the JSON
 * logs.
 */
function welcome({ app, grpcAddress, httpUrl, findings }: RunningServer): string {
  const { settings } = app;
  const embedded = findings.find(({ check }) => check === "embedded database");
  const lines = [
    "Tenantry is running.",
    `  gRPC     ${grpcAddress}`,
    `  HTTP     ${httpUrl}`,
    `  Console  ${httpUrl}/console`,
    ...(embedded ? [`  Database ${embedded.message}`] : []),
    ...(settings.smtpUrl ? [] : [`  Mail     .eml files in ${join(settings.dataDir, "mail")}`]),
    "",
  ];
  const curl = `npx buf curl --protocol grpc${settings.tlsCertFile ? "" : " --http2-prior-knowledge"}`;
  const grpcUrl = `${settings.tlsCertFile ? "https" : "http"}://${grpcAddress}`;
  if (app.installation.knownSetUp) {
    return [...lines, "Next, list its RPCs:", "", `  ${curl} --list-methods ${grpcUrl}`, ""].join("\n");
  }
  // A token that the operator chose is theirs to keep, and is not printed.
  const token = settings.setupToken ? `'"$TENANTRY_SETUP_TOKEN"'` : setupTokenOf(app);
  return [
    ...lines,
    "Next, create the first account, in the console or with this command (change the email and password):",
    "",
    `  ${curl} \\`,
    `    -d '{"setup_token": "${token}", "email": "ana@example.com", "name": "Ana", "password": "change-me-1"}' \\`,
    `    ${grpcUrl}/tenantry.v1.AccountService/Setup`,
    "",
  ].join("\n");
}

export async function serve(): Promise<void> {
  tuneEngine();
  const settings = readSettings(process.env);
  const output = logOutput((lines) => log.error({ lines }, "log lines were dropped, as standard output fell behind"));
  const log = createLogger(settings.logLevel, output);
  for (const name of unknownVariables(process.env)) log.warn({ variable: name }, "this variable is not a setting");
  // The signal listeners are added before the server starts and are never removed, because npm forwards a Ctrl-C, which
  // then arrives twice.
  const stopSignal = new Promise<string>((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
  // The last resort, for a start that hangs on the database while it is asked to stop.
  void stopSignal.then(() => exitAfter(settings.shutdownDelayMs + settings.shutdownTimeoutMs + LAST_RESORT_MS, 1));
  if (settings.workers > 1 && cluster.isPrimary) {
    process.exitCode = await supervise(settings.workers, stopSignal, log);
    return;
  }
  const server = await startServer(settings, log).catch((error: unknown) => {
    // A worker that failed to start would be kept alive by its channel to the primary process.
    if (settings.workers > 1) cluster.worker?.disconnect();
    throw error;
  });
  if (settings.workers > 1) reportStarted();
  logFindings(log, [
    ...server.findings,
    ...checkMailSettings(settings),
    checkWebUrl(settings),
    ...checkProviderSettings(settings.oauthProviders),
  ]);
  // Mail can wait in the outbox, so the start does not wait for its server.
  void checkMailServer(settings).then((findings) => logFindings(log, findings));
  log.info({ grpcAddress: server.grpcAddress, httpUrl: server.httpUrl }, "listening");
  if (settings.workers === 1 || cluster.worker?.id === 1) process.stderr.write(`\n${welcome(server)}\n`);
  log.info({ signal: await stopSignal }, "stopping");
  await server.stop();
  // A socket to a silent mail server or collector must not keep the process.
  exitAfter(LINGER_MS, 0);
}
