import type { VNode } from "preact";
import type { Role } from "../../../../gen/tenantry/v1/permission_pb.js";
import { typeNameOf } from "../../../policy/permissions.js";
import { text, wordFor } from "../language.js";
import { OWNER } from "../workspace.js";
import { Checkbox, Select } from "./fields.js";
import { roleName } from "./values.js";

/**
 * The role to offer first, as the safest useful one: of the model's roles that may list members, the one with the
 * fewest permissions.
 */
function plainestRole(roles: Role[]): string | undefined {
  const own = roles.filter(({ key, builtIn }) => builtIn && key !== OWNER);
  const colleagues = own.filter(({ permissions }) => permissions.includes("member.list"));
  return (colleagues.length > 0 ? colleagues : own).sort((a, b) => a.permissions.length - b.permissions.length)[0]?.key;
}

interface RoleSelectProps {
  roles: Role[];
  initial?: string;
  label?: string;
  onChange?(key: string): void;
}

export function RoleSelect({ roles, initial, label = text.role, onChange }: RoleSelectProps): VNode {
  return (
    <Select
      label={label}
      name="role"
      initial={initial || plainestRole(roles)}
      choices={roles.map(({ key }) => [key, roleName(key, roles)])}
      onChange={onChange}
    />
  );
}

/** Checkboxes for dotted names, such as permissions or event types, with a row for each first part. */
export function DottedChoices({ name, all, initial = [] }: { name: string; all: string[]; initial?: string[] }): VNode {
  return (
    <div class="dotted">
      {[...new Set(all.map(typeNameOf))].map((first) => (
        <fieldset key={first}>
          <legend>{first}</legend>
          {all
            .filter((one) => typeNameOf(one) === first)
            .map((one) => (
              <Checkbox
                key={one}
                label={one.slice(first.length + 1)}
                name={name}
                value={one}
                initial={initial.includes(one)}
              />
            ))}
        </fieldset>
      ))}
    </div>
  );
}

function cell({ permissions, reach }: Role, permission: string): VNode {
  if (!permissions.includes(permission)) return <span class="muted">{text.no}</span>;
  return <span class="badge good">{wordFor(text.reaches, reach[permission] ?? "") ?? text.yes}</span>;
}

export function RoleGrid({ roles }: { roles: Role[] }): VNode {
  const permissions = roles.find(({ key }) => key === OWNER)?.permissions ?? [];
  return (
    <>
      <p class="muted">{text.gridLead}</p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it. */}
      <section class="panel grid" aria-label={text.permissions} tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th scope="col">{text.permission}</th>
              {roles.map(({ key }) => (
                <th key={key} scope="col">
                  {roleName(key, roles)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {permissions.map((permission) => (
              <tr key={permission}>
                <th scope="row">
                  <code>{permission}</code>
                </th>
                {roles.map((role) => (
                  <td key={role.key}>{cell(role, permission)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
    </>
  );
}
