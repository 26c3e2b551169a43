import type { VNode } from "preact";
import { type Account, AccountStatus, SystemRole } from "../../../../../gen/tenantry/v1/account_pb.js";
import { admin } from "../../api.js";
import { text } from "../../language.js";
import { Action, Confirm } from "../../parts/action.js";
import { EmailField, Select } from "../../parts/fields.js";
import type { Entries } from "../../parts/form.js";
import { enumValue } from "../../parts/values.js";

interface AccountActionsProps {
  account: Account;
  isSelf: boolean;
  onDone(): void;
}

/** Offers only the actions that the server would accept for this account. */
export function AccountActions({ account, isSelf, onDone }: AccountActionsProps): VNode | null {
  const { id: accountId, name, status } = account;
  if (status === AccountStatus.CLOSED) return null;
  const banned = status === AccountStatus.BANNED;

  async function liftLockout(): Promise<string> {
    await admin.liftLockout({ accountId });
    return text.lockoutLifted;
  }

  async function setSystemRole(form: Entries): Promise<string> {
    await admin.setSystemRole({ accountId, systemRole: enumValue(SystemRole, form.get("system_role")) });
    return text.saved;
  }

  async function toggleBan(): Promise<string> {
    await admin.setAccountStatus({ accountId, status: banned ? AccountStatus.ACTIVE : AccountStatus.BANNED });
    return banned ? text.unbanned(name) : text.banned(name);
  }

  return (
    <>
      {/* Always offered: GetAccount reports a lockout for wrong passwords, but not one for wrong codes. */}
      <Action
        label={text.liftLockout}
        title={text.liftLockoutTitle(name)}
        lead={text.liftLockoutLead}
        onSubmit={liftLockout}
        onDone={onDone}
      />
      {!isSelf && account.hasSecondFactor && (
        <Action
          label={text.clearFactors}
          title={text.clearFactorsTitle(name)}
          lead={text.clearFactorsLead}
          tone="danger"
          onSubmit={() => admin.clearSecondFactors({ accountId }).then(() => text.factorsCleared)}
          onDone={onDone}
        />
      )}
      {!isSelf && (
        <>
          <Confirm
            label={text.signOutEverywhere}
            lead={text.signOutEverywhereLead}
            tone={undefined}
            call={() => admin.revokeAccountSessions({ accountId })}
          />
          <Action
            label={text.changeEmail}
            lead={text.changeEmailLead}
            submit={text.save}
            onSubmit={(form) => admin.setAccountEmail({ accountId, email: form.get("email") }).then(() => text.saved)}
            onDone={onDone}
          >
            <EmailField initial={account.email} autocomplete="off" />
          </Action>
          <Action
            label={text.changeSystemRole}
            title={text.systemRoleOf(name)}
            lead={text.systemRoleLead}
            submit={text.save}
            onSubmit={setSystemRole}
            onDone={onDone}
          >
            <Select
              label={text.systemRole}
              name="system_role"
              initial={SystemRole[account.systemRole].toLowerCase()}
              choices={Object.entries(text.systemRoles)}
            />
          </Action>
          <Action
            label={banned ? text.unban : text.ban}
            title={banned ? text.unbanTitle(name) : text.banTitle(name)}
            lead={banned ? text.unbanLead : text.banLead}
            tone={banned ? undefined : "danger"}
            onSubmit={toggleBan}
            onDone={onDone}
          />
        </>
      )}
    </>
  );
}
