import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { destination } from "pino";
import { readSettings } from "../../platform/config/settings.js";
import { StartupError } from "../../platform/config/startup-error.js";
import { OPERATOR, type Transaction } from "../../platform/db/transaction.js";
import { createLogger } from "../../platform/log.js";
import type { App } from "../app.js";
import { type OpenApp, openApp } from "../wiring/open-app.js";

/** Opens the app for a command. Commands use the database directly, so they work whether or not a server is running. */
export async function withApp<Result>(work: (opened: OpenApp) => Promise<Result>): Promise<Result> {
  const opened = await openApp(readSettings(process.env), createLogger("error", destination(2)));
  try {
    return await work(opened);
  } finally {
    await opened.close();
  }
}

export function hasInstall(): boolean {
  const { databaseUrl, dataDir } = readSettings(process.env);
  return Boolean(databaseUrl) || existsSync(join(dataDir, "postgres"));
}

/** Opens the app only if an install exists. In the wrong folder, `withApp` would create a new one. */
export async function withInstall<Result>(work: (opened: OpenApp) => Promise<Result>): Promise<Result> {
  if (!hasInstall()) {
    const { dataDir } = readSettings(process.env);
    throw new StartupError(
      `There is no install in ${resolve(dataDir)}. Run this in the server's folder, or set TENANTRY_DATA_DIR or ` +
        "DATABASE_URL as the server has it. To start a new install here, run: tenantry setup",
    );
  }
  return await withApp(work);
}

/** Runs a command as one transaction on an existing install. */
export function asOperator<Result>(work: (tx: Transaction, app: App) => Promise<Result>): Promise<Result> {
  return withInstall(({ app }) => app.db.transaction(OPERATOR, (tx) => work(tx, app)));
}
