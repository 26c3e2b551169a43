import { destination } from "pino";
import { readSettings } from "../config/settings.js";
import { createLogger } from "../log.js";
import { type OpenApp, openApp } from "../wiring/open-app.js";

/** Commands work on the database itself, so they need no server and do not mind one. */
export async function withApp<Result>(work: (opened: OpenApp) => Promise<Result>): Promise<Result> {
  const opened = await openApp(readSettings(process.env), createLogger("error", destination(2)));
  try {
    return await work(opened);
  } finally {
    await opened.close();
  }
}
