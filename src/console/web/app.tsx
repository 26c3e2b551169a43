import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { AccountStatus } from "../../../gen/tenantry/v1/account_pb.js";
import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import { sessionChanged } from "./api.js";
import { languageChanged, text } from "./language.js";
import { InvitationPage } from "./pages/invitation.js";
import { OAuthPage, SsoTestPage } from "./pages/oauth.js";
import { ForgotPasswordPage, ResetPasswordPage } from "./pages/reset-password.js";
import { SetupPage } from "./pages/setup.js";
import { SignInPage } from "./pages/sign-in.js";
import { SignUpPage, SignupCodePage } from "./pages/sign-up.js";
import { Frame } from "./parts/frame.js";
import { lazy } from "./parts/lazy.js";
import { Loaded } from "./parts/loaded.js";
import { Card } from "./parts/page.js";
import { SsoForm } from "./parts/sso-form.js";
import { returnUrl } from "./return-to.js";
import { addressChanged, currentPath, Link, queryParameter, visitKey } from "./router.js";
import { installSections, personalSections, workspaceSections } from "./sections.js";
import { readSession, type Session, type SignedIn } from "./session.js";
import { useSignal } from "./signal.js";
import { useLoad } from "./use-load.js";

const PersonalPages = lazy(async () => (await import("./pages/personal/pages.js")).PersonalPages);
const TeamPages = lazy(async () => (await import("./pages/team/pages.js")).TeamPages);
const InstallPages = lazy(async () => (await import("./pages/install/pages.js")).InstallPages);

/** A page, and its entry in the menu. A page with no entry stands alone. */
type Route = [page: VNode, entry?: string];

function Leave({ url }: { url: URL }): VNode {
  useLayoutEffect(() => location.replace(url), []);
  return <Card title={text.signedIn} lead={text.backTo(url.host)} />;
}

function openPage(session: Session, section: string): VNode | undefined {
  if (!session.features.setupDone) return <SetupPage />;
  if (section === "invitation") return <InvitationPage session={session} />;
  if (section === "reset-password") return <ResetPasswordPage />;
  if (section === "forgot-password") return <ForgotPasswordPage />;
  if (section === "oauth")
    return queryParameter("intent") === "sso_test" ? (
      <SsoTestPage />
    ) : (
      <OAuthPage signedInAs={session.account?.email} />
    );
  return undefined;
}

function personalRoute(session: SignedIn, section: string, notice?: string): Route {
  return [<PersonalPages key={section} session={session} section={section} notice={notice} />, `/${section}`];
}

/**
 * Picks the page for an address. If the person may not open that workspace or page, they get the nearest page that
 * they may.
 */
function workspaceRoute(session: SignedIn, [asked = "", id]: string[]): Route {
  const { workspace } = session;
  if (workspace?.denial === DecisionReason.SECOND_FACTOR_REQUIRED) {
    return personalRoute(session, "security", text.workspaceNeedsFactor);
  }
  if (workspace?.denial === DecisionReason.SSO_REQUIRED) {
    return [
      <Card key="sso" title={text.ssoNeeded} lead={text.ssoNeededLead}>
        <SsoForm email={session.account.email} />
      </Card>,
      "",
    ];
  }
  const sections = Object.keys(workspaceSections(workspace));
  const section = sections.includes(asked) ? asked : sections[0];
  if (!workspace || !section) return personalRoute(session, "my-workspaces", workspace && text.workspaceClosed);
  const page = (
    <TeamPages
      key={workspace.tenantId}
      workspace={workspace}
      section={section}
      id={section === asked ? id : undefined}
    />
  );
  return [page, `/w/${workspace.tenantId}/${section}`];
}

function route(session: Session, [section = "", ...rest]: string[]): Route {
  const { features, account } = session;
  const open = openPage(session, section);
  if (open) return [open];
  if (!account) {
    const Page = section === "sign-up" && features.registration ? SignUpPage : SignInPage;
    return [<Page key={section} features={features} />];
  }
  if (account.status === AccountStatus.UNINITIALIZED) return [<SignupCodePage key="code" />];

  const signedIn = { ...session, account };
  const entering = section === "sign-in" || section === "sign-up";
  const back = entering && returnUrl(features.returnOrigins);
  if (back) return [<Leave key="leave" url={back} />];
  if (section === "w") return workspaceRoute(signedIn, rest.slice(1));
  if (Object.hasOwn(personalSections(session), section)) return personalRoute(signedIn, section);

  const administered = Object.keys(installSections(session));
  if (administered.length === 0) return workspaceRoute(signedIn, []);
  if (session.factorOwed) return personalRoute(signedIn, "security", text.adminNeedsFactor);
  const shown = entering || !section ? "accounts" : section;
  if (administered.includes(shown)) {
    return [<InstallPages key={shown} selfId={account.id} section={shown} id={rest[0]} />, `/${shown}`];
  }
  return [
    <Card key="none" title={text.noSuchPage}>
      <Link to="">{text.openConsole}</Link>
    </Card>,
    "",
  ];
}

export function App(): VNode {
  useSignal(languageChanged);
  useSignal(addressChanged);
  const path = currentPath();
  const namedId = path[0] === "w" && path[1] !== "current" ? path[1] : undefined;
  const load = useLoad(() => readSession(namedId), [useSignal(sessionChanged), namedId]);
  const [page, entry] = load.value ? route(load.value, path) : [];
  // The key makes the page start afresh in each workspace, so that it never shows data that was read for another.
  const settled = path[0] !== "w" || load.value?.namedId === namedId;
  return (
    <Frame session={load.value} entry={entry}>
      <Loaded key={visitKey()} load={settled ? load : { ...load, value: undefined }}>
        {() => page}
      </Loaded>
    </Frame>
  );
}
