import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { Settings } from "../platform/config/settings.js";
import { type HttpRoute, sendText } from "../platform/http/route.js";
import { readableOn } from "../platform/text/color.js";

// The bundle is in dist/console, whether this file runs as src/console/routes.ts or as dist/src/console/routes.js.
const BUNDLE = new URL(import.meta.url.endsWith(".ts") ? "../../dist/console/" : "../../console/", import.meta.url);

type Brand = Pick<Settings, "logoUrl" | "accentColor">;
type Headers = Record<string, string>;

function headersFor({ logoUrl }: Brand): Headers {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    // The only images are the tab's icon and the logo.
    logoUrl ? `img-src data: ${new URL(logoUrl).origin}` : "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ];
  return {
    "content-security-policy": policy.join("; "),
    "cross-origin-opener-policy": "same-origin",
    // The address of a mailed link holds its token, so it must not be sent on as a referrer.
    "referrer-policy": "no-referrer",
    "x-frame-options": "DENY",
  };
}

/**
 * The accent must be readable on each colour scheme's `--wash` in base.css, which is its least contrasting background.
 */
function accentStyles({ accentColor }: Brand): string {
  if (!accentColor) return "";
  const [light, dark] = ["#eef0f2", "#262e34"].map((wash) => `:root{--accent:${readableOn(wash, accentColor)}}`);
  return `${light}@media (prefers-color-scheme:dark){${dark}}`;
}

interface BundleFile {
  plain: Buffer;
  gzipped: Buffer;
  etag: string;
}

type Bundle = Map<string, BundleFile>;

/**
 * Reads all of the console's files at once, so that a later build cannot mix with them. Returns undefined if there is
 * no build.
 */
async function readBundle(brand: Brand): Promise<Bundle | undefined> {
  const bundle: Bundle = new Map();
  try {
    for (const name of await readdir(BUNDLE)) {
      const built = await readFile(new URL(name, BUNDLE));
      const plain = name === "main.css" ? Buffer.from(built + accentStyles(brand)) : built;
      const etag = `W/"${createHash("sha256").update(plain).digest("base64url")}"`;
      bundle.set(name, { plain, gzipped: await promisify(gzip)(plain), etag });
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
  return bundle.has("index.html") ? bundle : undefined;
}

/** The page names its files relative to its own address, so it works under whatever prefix a proxy strips. */
function withRelativeLinks(page: Buffer, { pathname }: URL): string {
  const toRoot = "../".repeat(pathname.split("/").length - 2);
  return page.toString().replaceAll('="/console/', `="${toRoot}console/`);
}

function sendFile(request: IncomingMessage, response: ServerResponse, file: BundleFile, given: Headers): void {
  // Browsers must revalidate the file at each use, so that an upgrade shows at once.
  const headers = { ...given, "cache-control": "no-cache", etag: file.etag, vary: "accept-encoding" };
  if (request.headers["if-none-match"] === file.etag) return void response.writeHead(304, headers).end();
  const zipped = /\bgzip *(,|$)/.test(String(request.headers["accept-encoding"]));
  const body = zipped ? file.gzipped : file.plain;
  if (zipped) response.setHeader("content-encoding", "gzip");
  response.writeHead(200, { ...headers, "content-length": body.length }).end(body);
}

/** A request picks among files in memory, and never names one on disk. */
function bundleRoute(brand: Brand): HttpRoute {
  const headers = headersFor(brand);
  let bundle: Bundle | undefined;
  return {
    path: "/console/*",
    async handle(request, response, url): Promise<void> {
      bundle ??= await readBundle(brand);
      if (!bundle) return sendText(response, 503, "The console is not built. Run: npm run build");
      const [, name = "index.html", ending] = /^\/console\/([\w-]+\.(js|css))$/.exec(url.pathname) ?? [];
      const file = bundle.get(name);
      if (!file) return sendText(response, 404, "No such file. Reload the page.");
      const type = `text/${ending === "js" ? "javascript" : (ending ?? "html")}; charset=utf-8`;
      if (ending) return sendFile(request, response, file, { ...headers, "content-type": type });
      // The page must not be cached, since a cache would keep the address with its mailed token as the key.
      response.writeHead(200, { ...headers, "cache-control": "no-store", "content-type": type });
      response.end(withRelativeLinks(file.plain, url));
    },
  };
}

/** The console's routes, which are served even when administration is switched off. */
export function consoleRoutes(settings: Brand & Pick<Settings, "webUrl">): HttpRoute[] {
  // Under a path prefix the redirect is relative, so that it works both through the proxy and on the port itself.
  const location = settings.webUrl && new URL(settings.webUrl).pathname !== "/" ? "console" : "/console";
  return [
    { path: "/", handle: (_request, response) => void response.writeHead(302, { location }).end() },
    bundleRoute(settings),
  ];
}
