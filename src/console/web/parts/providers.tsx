import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { accounts } from "../api.js";
import { text, wordFor } from "../language.js";
import { Problem } from "./loaded.js";

const BRANDS = { github: "GitHub", google: "Google" };

/** A button for each sign-in provider. The browser comes back to /console/oauth. */
export function Providers({ names, invitationToken }: { names: string[]; invitationToken?: string }): VNode {
  const [error, setError] = useState<unknown>();

  async function start(provider: string): Promise<void> {
    const { authorizationUrl } = await accounts.startOAuthLogin({ provider, invitationToken, useCookies: true });
    location.assign(authorizationUrl);
  }

  return (
    <>
      {names.map((name) => (
        <button key={name} type="button" onClick={() => start(name).catch(setError)}>
          {text.continueWith(wordFor(BRANDS, name) ?? name)}
        </button>
      ))}
      {error !== undefined && <Problem error={error} />}
    </>
  );
}
