import type { VNode } from "preact";
import type { Session } from "../../../../../gen/tenantry/v1/account_pb.js";
import { accounts } from "../../api.js";
import { text } from "../../language.js";
import { Confirm } from "../../parts/action.js";
import { Page } from "../../parts/page.js";
import { PagedTable, useVersion } from "../../parts/paged-table.js";
import { time } from "../../parts/values.js";

// A browser's user agent also names the browsers that it descends from, so the most specific name must come first.
const BROWSERS = { Edg: "Edge", OPR: "Opera", Firefox: "Firefox", Chrome: "Chrome", Safari: "Safari" };
const SYSTEMS = {
  Android: "Android",
  iPhone: "iPhone",
  iPad: "iPad",
  Windows: "Windows",
  Mac: "macOS",
  Linux: "Linux",
};

function device({ userAgent }: Session): string {
  const names = [BROWSERS, SYSTEMS].flatMap(
    (known) => Object.entries(known).find(([mark]) => userAgent.includes(mark))?.[1] ?? [],
  );
  return names.join(" · ") || userAgent;
}

export function SessionsPage(): VNode {
  const [version, reload] = useVersion();
  const endOthers = (
    <Confirm
      label={text.endOtherSessions}
      lead={text.endOtherSessionsLead}
      call={() => accounts.revokeAllSessions({ keepCurrent: true })}
      onDone={reload}
    />
  );
  const end = ({ id, current }: Session): VNode =>
    current ? (
      <span class="badge good">{text.thisSession}</span>
    ) : (
      <Confirm
        label={text.endSession}
        lead={text.endSessionLead}
        call={() => accounts.revokeSession({ sessionId: id })}
        onDone={reload}
      />
    );
  return (
    <Page title={text.sessions} lead={text.sessionsLead} actions={endOthers}>
      <PagedTable
        label={text.sessions}
        empty={text.nothingYet}
        version={version}
        fetchPage={(page) => accounts.listSessions(page)}
        rowsOf={(reply) => reply.sessions}
        keyOf={({ id }) => id}
        columns={[
          [text.device, device],
          [text.address, ({ ip }) => ip],
          [text.signedInAt, ({ createdAt }) => time(createdAt)],
          [text.actions, end],
        ]}
      />
    </Page>
  );
}
