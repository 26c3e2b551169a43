import type { Settings } from "../../platform/config/settings.js";
import { connectionAdvice, connectionProblem, isLoopback } from "../../platform/connection-error.js";
import { type Finding, ok, warning } from "../../platform/finding.js";

const CHECK = "web URL";
const TIMEOUT_MS = 10_000;

/** Checks the web URL setting without making a request. */
export function checkWebUrl({ webUrl, host }: Settings): Finding {
  if (!webUrl) {
    return isLoopback(host)
      ? ok(CHECK, "Unset, so mailed links lead to the HTTP port on this machine.")
      : warning(CHECK, "Mailed links lead to this machine's own address. Set TENANTRY_WEB_URL to the public one.");
  }
  const { protocol, hostname, username, password } = new URL(webUrl);
  if (username || password || /[?#]/.test(webUrl)) {
    return warning(CHECK, "TENANTRY_WEB_URL has a user, a query or a fragment, and every mailed link repeats it.");
  }
  if (protocol === "http:" && !isLoopback(hostname)) {
    return warning(CHECK, "Browsers keep the console's cookies only over TLS. Use https:// in TENANTRY_WEB_URL.");
  }
  return ok(CHECK, `Mailed links lead to ${webUrl}`);
}

/**
 * Checks the setting and requests the invitation page. A failure is only a warning, since the server may not be running
 * yet.
 */
export async function visitWebUrl(settings: Settings): Promise<Finding> {
  const finding = checkWebUrl(settings);
  if (!settings.webUrl || finding.status !== "ok") return finding;
  const page = settings.webUrl.replace(/\/+$/, "") + settings.invitationPath;
  try {
    const { status, body } = await fetch(page, { redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MS) });
    await body?.cancel();
    if (status < 400) return ok(CHECK, `${page} answers.`);
    const advice = status === 404 ? "A proxy must strip the path of TENANTRY_WEB_URL." : "Is the server running?";
    return warning(CHECK, `${page} answers ${status}, so mailed links would too. ${advice}`);
  } catch (error) {
    const problem = connectionProblem(error) ?? { kind: "network", words: "it does not answer in HTTP" };
    const advice = connectionAdvice(problem, "TENANTRY_WEB_URL");
    return warning(CHECK, `Cannot open ${page} from here (${problem.words}). Is the server running? ${advice}`);
  }
}
