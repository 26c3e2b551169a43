import { setTimeout as sleep } from "node:timers/promises";
import type { App } from "../app.js";

/** Holds the outcome back until a fixed time has passed, for work that is shorter when an email is not registered. */
export async function atEvenPace<Result>(app: App, work: () => Promise<Result>): Promise<Result> {
  const floor = sleep(app.settings.mailAnswerMs);
  try {
    return await work();
  } finally {
    await floor;
  }
}
