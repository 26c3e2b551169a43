import type { VNode } from "preact";
import type { Tenant } from "../../../../gen/tenantry/v1/tenant_pb.js";
import { tenants } from "../api.js";
import { text } from "../language.js";
import { navigate } from "../router.js";
import { reloadSession } from "../session.js";
import { Confirm } from "./action.js";

/** Call this after the person has left or lost a workspace. */
export function showOwnWorkspaces(): void {
  navigate("/my-workspaces");
  reloadSession();
}

export function LeaveWorkspace({ tenant }: { tenant: Tenant }): VNode {
  return (
    <Confirm
      label={text.leave}
      title={text.leaveTitle(tenant.name)}
      lead={text.leaveLead}
      call={() => tenants.leaveTenant({ tenantId: tenant.id })}
      onDone={showOwnWorkspaces}
    />
  );
}
