import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { SecondFactorChallenge } from "../../../../gen/tenantry/v1/account_pb.js";
import { accounts, sso } from "../api.js";
import { describeFailure, Refusal, reasonOf } from "../failures.js";
import { browserTimeZone, language, text, wordFor } from "../language.js";
import { Loaded } from "../parts/loaded.js";
import { Card } from "../parts/page.js";
import { SecondFactorStep } from "../parts/proof.js";
import { placeLeft } from "../return-to.js";
import { CONSOLE_PATH, Link, navigate, queryParameter } from "../router.js";
import { enterSession } from "../session.js";
import { useLoad } from "../use-load.js";

function resume(): undefined {
  enterSession();
  location.replace(CONSOLE_PATH + placeLeft());
}

/** Goes on to where the person left for the provider, unless their account has a second factor to show. */
async function complete(): Promise<SecondFactorChallenge | undefined> {
  const code = queryParameter("code");
  if (!code) throw new Refusal("TOKEN_INVALID");
  if (queryParameter("intent") === "link") return await accounts.completeOAuthLink({ code }).then(resume);
  const request = { code, language, timeZone: browserTimeZone() };
  const { result } = await (queryParameter("intent") === "sso"
    ? sso.completeSsoLogin(request)
    : accounts.completeOAuthLogin(request));
  return result.case === "secondFactor" ? result.value : resume();
}

/** The end of an owner's trial sign-in at their workspace's provider. */
export function SsoTestPage(): VNode {
  const load = useLoad(() => sso.completeSsoTest({ code: queryParameter("code") }), []);
  const { passed, email = "", problem } = load.value ?? {};
  const failure = load.error ? describeFailure(load.error) : problem?.message;
  if (load.busy) return <p class="placeholder">{text.loading}</p>;
  return (
    <Card title={passed ? text.testPassed : text.testFailed} lead={passed ? text.testPassedLead(email) : failure}>
      <Link to={placeLeft()}>{text.goBack}</Link>
    </Card>
  );
}

/**
 * Where a sign-in provider sends the browser back to. Any site can link to a connection's start URL, so a sign-in that
 * a link began is completed only after asking. The callback marks such a sign-in with its workspace's `domain`.
 */
export function OAuthPage({ signedInAs }: { signedInAs: string | undefined }): VNode {
  const domain = queryParameter("domain");
  const [agreed, setAgreed] = useState(!domain);
  if (agreed) return <Completion />;
  return (
    <Card title={text.switchAccount} lead={text.switchAccountLead(domain, signedInAs)}>
      <button type="button" class="primary" onClick={() => setAgreed(true)}>
        {text.continue}
      </button>
      <Link to="">{text.cancel}</Link>
    </Card>
  );
}

/** A provider's code can be used only once, so a failure here has no retry button. */
function Completion(): VNode {
  const load = useLoad(complete, []);
  if (load.error) {
    const wordings = { FEATURE_DISABLED: text.noAccountForIdentity, TOKEN_INVALID: text.signInExpired };
    const lead = wordFor(wordings, reasonOf(load.error) ?? "") ?? describeFailure(load.error);
    return (
      <Card title={text.signInFailed} lead={lead}>
        <Link to={placeLeft()}>{text.goBack}</Link>
      </Card>
    );
  }
  return (
    <Loaded load={load}>
      {(challenge) => (
        <Card title={text.signIn}>
          {challenge && <SecondFactorStep challenge={challenge} onSignedIn={resume} onCancel={() => navigate("")} />}
        </Card>
      )}
    </Loaded>
  );
}
