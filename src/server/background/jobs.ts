import { startMailSender } from "../../core/mail/sender.js";
import { startWebhooks } from "../../integrations/webhooks/sender.js";
import { Loop } from "../../platform/loop.js";
import { recheckDomains } from "../../workspaces/domains/verify-domain.js";
import type { App } from "../app.js";
import { cleanUp } from "./clean-up.js";

const ACTIVITY_PAUSE_MS = 1000;

/** Starts what every replica does beside serving calls. Returns the function that stops it. */
export function startJobs(app: App): () => Promise<unknown> {
  const stopMail = startMailSender(app);
  const stopWebhooks = startWebhooks(app);
  const loops = [
    new Loop("activity", ACTIVITY_PAUSE_MS, app.log, () => app.activity.write().then(() => false)),
    new Loop("clean-up", app.settings.cleanUpIntervalMs, app.log, () => cleanUp(app)),
    new Loop("domains", app.settings.cleanUpIntervalMs, app.log, () => recheckDomains(app)),
  ];
  return () => Promise.all([stopMail(), stopWebhooks(), ...loops.map((loop) => loop.stop())]);
}
