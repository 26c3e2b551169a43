import type { VNode } from "preact";
import { AccountStatus, SystemRole } from "../../../../../gen/tenantry/v1/account_pb.js";
import { admin } from "../../api.js";
import { text } from "../../language.js";
import { Action } from "../../parts/action.js";
import { EmailField, Field, NewPasswordField, Select } from "../../parts/fields.js";
import { type Entries, Filters } from "../../parts/form.js";
import { Page } from "../../parts/page.js";
import { PagedTable } from "../../parts/paged-table.js";
import { accountLink, accountStatus, anyOf, enumValue, systemRoleName, time } from "../../parts/values.js";
import { navigate, queryParameter } from "../../router.js";

async function createAccount(form: Entries): Promise<string> {
  const { account } = await admin.createAccount({
    email: form.get("email"),
    name: form.get("name"),
    password: form.get("password"),
    requirePasswordChange: true,
  });
  navigate(`/accounts/${account?.id}`);
  return text.accountCreated;
}

export function AccountsPage(): VNode {
  const query = queryParameter("query");
  const status = queryParameter("status");
  const role = queryParameter("role");
  const filter = { query, status: enumValue(AccountStatus, status), systemRole: enumValue(SystemRole, role) };
  const create = (
    <Action
      label={text.newAccount}
      title={text.newAccount}
      submit={text.create}
      tone="primary"
      onSubmit={createAccount}
    >
      <Field label={text.name} name="name" autocomplete="off" required />
      <EmailField autocomplete="off" />
      <NewPasswordField label={text.firstPassword} hint={text.firstPasswordHint} required={false} />
    </Action>
  );
  return (
    <Page title={text.accounts} actions={create}>
      <Filters>
        <Field label={text.accountQuery} name="query" type="search" initial={query} />
        <Select label={text.status} name="status" initial={status} choices={anyOf(text.accountStatuses)} />
        <Select label={text.systemRole} name="role" initial={role} choices={anyOf(text.systemRoles)} />
      </Filters>
      <PagedTable
        key={location.search}
        label={text.accounts}
        empty={text.noAccounts}
        fetchPage={(page) => admin.searchAccounts({ ...filter, ...page })}
        rowsOf={(reply) => reply.accounts}
        keyOf={(account) => account.id}
        columns={[
          [text.account, accountLink],
          [text.status, accountStatus],
          [text.systemRole, systemRoleName],
          [text.lastSignIn, (account) => time(account.lastLoginAt)],
          [text.created, (account) => time(account.createdAt)],
        ]}
      />
    </Page>
  );
}
