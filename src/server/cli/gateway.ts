import { ConnectError } from "@connectrpc/connect";
import type { Command } from "commander";
import { readRoutesFile } from "../../integrations/gateway/read-routes.js";
import type { Match } from "../../integrations/gateway/routes.js";
import { readSettings } from "../../platform/config/settings.js";
import { StartupError } from "../../platform/config/startup-error.js";
import { reasonOf } from "../../platform/failure.js";
import { currentModel } from "../../policy/model/current-model.js";
import type { Model } from "../../policy/model/model.js";
import { DEFAULT_MODEL, readModelFile } from "../../policy/model/read-model.js";
import { print } from "./output.js";

/** Returns the model that the server would check the routes against, and a name for it to print. */
async function modelFor(given: string | undefined): Promise<[Model, string]> {
  const path = given ?? readSettings(process.env).modelFile;
  if (path) return [readModelFile(path).model, path];
  const { asOperator, hasInstall } = await import("./with-app.js");
  return hasInstall() ? [await asOperator(currentModel), "the model in force"] : [DEFAULT_MODEL, "the default model"];
}

export async function check(path: string, options: { model?: string }, command: Command): Promise<void> {
  const [model, modelName] = await modelFor(options.model);
  const routes = readRoutesFile(path, model);
  const warnings = routes.hidden().map(({ rule, by }) => ({
    line: rule.line,
    message: `This route never matches: the one in line ${by.line} takes all its requests.`,
  }));
  const lines = warnings.map(({ line, message }) => `${path}:${line}: warning: ${message}`);
  const count = routes.rules.length;
  print(command, { routes: count, warnings }, [...lines, `The file fits ${modelName}. Routes: ${count}.`].join("\n"));
}

export function explain(method: string, target: string, options: { routes?: string }, command: Command): void {
  const path = options.routes ?? readSettings(process.env).gatewayRoutesFile;
  if (!path) throw new StartupError("Name the routes file with --routes or TENANTRY_GATEWAY_ROUTES.");
  const routes = readRoutesFile(path, undefined);
  let match: Match;
  try {
    match = routes.match(method.toUpperCase(), target);
  } catch (error) {
    if (!(error instanceof ConnectError)) throw error;
    print(command, { matched: false, reason: reasonOf(error) }, `Denied. ${error.rawMessage}`);
    process.exitCode = 1;
    return;
  }
  const { rule, tenantId, resourceId } = match;
  const { line, permission, metered } = rule;
  const where = tenantId ? `workspace ${tenantId}` : "the subject's current workspace";
  const outcome = permission
    ? `It checks ${permission}${resourceId ? ` on ${JSON.stringify(resourceId)}` : ""} in ${where}.`
    : "It is public.";
  print(
    command,
    { matched: true, line, path: rule.path, public: !permission, permission, tenantId, resourceId, metered },
    [`${path}:${line}: ${rule.path}`, outcome, ...(metered ? ["It is metered."] : [])].join("\n"),
  );
}
