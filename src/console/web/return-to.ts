import { CONSOLE_PATH, queryParameter } from "./router.js";

// These values are kept in the tab's session storage, so that they survive a trip to a sign-in provider.
const RETURN_TO = "tenantry.return_to";
const PLACE = "tenantry.place";

function store(key: string, value: string): void {
  try {
    sessionStorage.setItem(key, value);
  } catch {
    // If storage is blocked, the value lasts only as long as the page.
  }
}

function stored(key: string): string {
  try {
    return sessionStorage.getItem(key) ?? "";
  } catch {
    return "";
  }
}

const asked = queryParameter("return_to") || stored(RETURN_TO);
store(RETURN_TO, asked);

/** The adopter's page that sent the person here, if its origin is listed. */
export function returnUrl(origins: string[]): URL | undefined {
  const url = URL.canParse(asked) ? new URL(asked) : undefined;
  // The protocol is checked too, because a blob: URL has the origin of the URL inside it.
  return url && /^https?:$/.test(url.protocol) && !url.username && origins.includes(url.origin) ? url : undefined;
}

/** Goes to a provider. `place` is where the person wants to be afterwards. */
export function leaveFor(
  url: string,
  place: string = location.pathname.slice(CONSOLE_PATH.length) + location.search,
): void {
  store(PLACE, place);
  location.assign(url);
}

export function placeLeft(): string {
  const place = stored(PLACE);
  return place.startsWith("/oauth") ? "" : place;
}
