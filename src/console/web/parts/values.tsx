import { type Timestamp, timestampDate, timestampFromMs } from "@bufbuild/protobuf/wkt";
import type { VNode } from "preact";
import { type Account, AccountStatus, SystemRole } from "../../../../gen/tenantry/v1/account_pb.js";
import type { Role } from "../../../../gen/tenantry/v1/permission_pb.js";
import { type Member, type Tenant, TenantStatus } from "../../../../gen/tenantry/v1/tenant_pb.js";
import { language, text, wordFor } from "../language.js";
import { Link } from "../router.js";
import type { Choice } from "./fields.js";

export function formatTime(at: Timestamp, timeStyle: "short" | "medium" = "short"): string {
  return timestampDate(at).toLocaleString(language, { dateStyle: "medium", timeStyle });
}

export function time(at: Timestamp | undefined, timeStyle?: "medium"): VNode | undefined {
  return at && <time dateTime={timestampDate(at).toISOString()}>{formatTime(at, timeStyle)}</time>;
}

/** Converts the value of a `datetime-local` input, which may be empty. */
export function timestampOf(typed: string): Timestamp | undefined {
  const milliseconds = Date.parse(typed);
  return Number.isNaN(milliseconds) ? undefined : timestampFromMs(milliseconds);
}

export function accountName(account: Account): string {
  return account.name || text.closedAccount;
}

export function accountLink(account: Account | undefined): VNode | undefined {
  return (
    account && (
      <div class="person">
        <Link to={`/accounts/${account.id}`}>{accountName(account)}</Link>
        <small>{account.email}</small>
      </div>
    )
  );
}

/** A member as their colleagues see them. */
export function person({ account, deactivated }: Member): VNode | undefined {
  return (
    account && (
      <div class="person">
        <span>
          {accountName(account)} {account.status !== AccountStatus.ACTIVE && accountStatus(account)}
          {deactivated && <span class="badge">{text.deactivated}</span>}
        </span>
        <small>{account.email}</small>
      </div>
    )
  );
}

export function workspaceLink(tenant: Tenant | undefined): VNode | undefined {
  return tenant && <Link to={`/workspaces/${tenant.id}`}>{tenant.name}</Link>;
}

const STATUS_TONES: Partial<Record<AccountStatus, string>> = {
  [AccountStatus.ACTIVE]: "good",
  [AccountStatus.BANNED]: "bad",
};

export function accountStatus(account: Account | undefined): VNode | undefined {
  if (!account) return undefined;
  const name = wordFor(text.accountStatuses, AccountStatus[account.status].toLowerCase());
  return <span class={`badge ${STATUS_TONES[account.status] ?? ""}`}>{name}</span>;
}

export function workspaceStatus(tenant: Tenant | undefined): VNode {
  const { normal, archive } = text.workspaceStatuses;
  return tenant?.status === TenantStatus.NORMAL ? (
    <span class="badge good">{normal}</span>
  ) : (
    <span class="badge">{archive}</span>
  );
}

export function systemRoleName({ systemRole }: Account): string | undefined {
  return wordFor(text.systemRoles, SystemRole[systemRole].toLowerCase());
}

/** The model's label in the page's language, else the role's name. */
export function roleName(key: string, roles: (Pick<Role, "key" | "labels"> & { name?: string })[] = []): string {
  if (key === "owner") return text.owner;
  const role = roles.find((one) => one.key === key);
  const label = role?.labels[language.slice(0, 2)];
  return label ? label.charAt(0).toUpperCase() + label.slice(1) : (role?.name ?? key);
}

/** The options of a filter. The first one filters nothing. */
export function anyOf(words: Record<string, string>): Choice[] {
  return [["", text.any], ...Object.entries(words)];
}

/** The enum value that a choice such as `super_admin` stands for; unspecified for anything else. */
export function enumValue<Values extends { UNSPECIFIED: number }>(
  values: Values,
  choice: string,
): Values[keyof Values] {
  const value = values[choice.toUpperCase() as keyof Values];
  return typeof value === "number" ? value : values["UNSPECIFIED" as keyof Values];
}
