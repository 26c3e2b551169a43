import type { VNode } from "preact";
import { domains, sso } from "../../api.js";
import { text } from "../../language.js";
import { Confirm } from "../../parts/action.js";
import { Loaded } from "../../parts/loaded.js";
import { Page, Setting } from "../../parts/page.js";
import { reloadSession } from "../../session.js";
import { useLoad } from "../../use-load.js";
import { type InWorkspace, OWNER } from "../../workspace.js";
import { Connections } from "./connections.js";
import { Directory } from "./directory.js";
import { DirectoryEntries } from "./directory-entries.js";
import { Domains } from "./domains.js";

export function SignOnPage({ workspace }: InWorkspace): VNode {
  const { tenantId, tenant, role } = workspace;
  const { ssoAllowed, scimAllowed, ssoRequired } = tenant?.policy ?? {};
  const load = useLoad(
    () => Promise.all([domains.listDomains({ tenantId }), sso.listSsoConnections({ tenantId })]),
    [],
  );
  const toggle = (
    <Confirm
      label={ssoRequired ? text.stopRequiringSso : text.requireSso}
      lead={ssoRequired ? text.stopRequiringSsoLead : text.requireSsoLead}
      call={() => sso.setSsoRequired({ tenantId, required: !ssoRequired })}
      onDone={reloadSession}
    />
  );
  return (
    <Page title={text.signOn} lead={role === OWNER ? text.signOnLead : text.signOnOwnerOnly}>
      <Loaded load={load}>
        {([claimed, { connections }]) => {
          const verified = claimed.domains.some((domain) => domain.verified);
          const ready = verified && connections.some(({ enabled }) => enabled);
          return (
            <>
              <Domains workspace={workspace} claimed={claimed.domains} reload={load.reload} />
              {ssoAllowed && (
                <Connections workspace={workspace} connections={connections} verified={verified} reload={load.reload} />
              )}
              {(ssoRequired || (ssoAllowed && ready)) && (
                <Setting title={ssoRequired ? text.ssoIsRequired : text.ssoIsOptional} lead={text.requireSsoLead}>
                  {role === OWNER && toggle}
                </Setting>
              )}
            </>
          );
        }}
      </Loaded>
      {scimAllowed && <Directory workspace={workspace} />}
      {role === OWNER && <DirectoryEntries tenantId={tenantId} />}
    </Page>
  );
}
