import { setTimeout as sleep } from "node:timers/promises";
import type { App } from "../app.js";
import { DEADLINE_MARGIN_MS } from "../db/database.js";
import type { Origin } from "../db/transaction.js";
import { deadlineExceeded } from "../rpc/failure.js";

/** Holds the outcome back until a fixed time has passed, for work that is shorter when an email is not registered. */
export async function atEvenPace<Result>(app: App, origin: Origin, work: () => Promise<Result>): Promise<Result> {
  const { mailAnswerMs } = app.settings;
  // Otherwise the deadline is a stopwatch: whether the work committed before it shows how long the work took.
  if (origin.deadline - DEADLINE_MARGIN_MS < Date.now() + mailAnswerMs) throw deadlineExceeded();
  const floor = sleep(mailAnswerMs);
  try {
    return await work();
  } finally {
    await floor;
  }
}
