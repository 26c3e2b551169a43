import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { accounts } from "../api.js";
import { text, wordFor } from "../language.js";
import { leaveFor } from "../return-to.js";
import { Problem } from "./loaded.js";

const BRANDS = { github: "GitHub", google: "Google" };

export function providerName(name: string): string {
  return wordFor(BRANDS, name) ?? name;
}

/** A button for each sign-in provider. The browser comes back to /console/oauth. */
export function Providers({ names, invitationToken }: { names: string[]; invitationToken?: string }): VNode {
  const [error, setError] = useState<unknown>();

  async function start(provider: string): Promise<void> {
    const { authorizationUrl } = await accounts.startOAuthLogin({ provider, invitationToken, useCookies: true });
    // Signing in accepts the invitation, so the browser must not return to the invitation's page.
    leaveFor(authorizationUrl, invitationToken && "/w/current");
  }

  return (
    <>
      {names.map((name) => (
        <button key={name} type="button" onClick={() => start(name).catch(setError)}>
          {text.continueWith(providerName(name))}
        </button>
      ))}
      {error !== undefined && <Problem error={error} />}
    </>
  );
}
