import type { VNode } from "preact";
import type { GetFeaturesResponse } from "../../../../gen/tenantry/v1/account_service_pb.js";
import { text } from "../language.js";
import { Card } from "../parts/page.js";
import { SignInMethods } from "../parts/sign-in-methods.js";
import { Link } from "../router.js";
import { enterSession } from "../session.js";

/** The sign-in page. It is shown in place of the requested page, which appears once someone has signed in. */
export function SignInPage({ features }: { features: GetFeaturesResponse }): VNode {
  return (
    <Card title={text.signIn}>
      <SignInMethods features={features} onSignedIn={enterSession} />
      {features.registration && <Link to="/sign-up">{text.noAccountYet}</Link>}
    </Card>
  );
}
