import type { YamlEntry, YamlValue } from "../../platform/text/yaml-value.js";
import { OWN_PERMISSIONS, OWNER_ONLY_PERMISSIONS, typeNameOf } from "../permissions.js";
import { OWNER } from "../roles.js";
import { DECLARED_REACHES, type RoleDefinition, type TypeDefinition } from "./definition.js";
import { MODEL_LIMITS, overlay, readName, union } from "./names.js";

const FIELDS = ["permissions", "reach", "guest", "labels"] as const;
const MAX_LANGUAGES = 50;

interface Patterns {
  all: ReadonlySet<string>;
  ofResources: ReadonlySet<string>;
}

/** Reads `roles:` of a model file over the roles of the model that it extends. */
export function readRoles(
  value: YamlValue,
  base: readonly RoleDefinition[],
  types: readonly TypeDefinition[],
  workspacePermissions: readonly string[],
): RoleDefinition[] {
  const ofResources = types.flatMap(({ name, actions }) => actions.map((action) => `${name}.${action}`));
  const patterns = {
    all: withWildcards([...OWN_PERMISSIONS, ...workspacePermissions, ...ofResources]),
    ofResources: withWildcards(ofResources),
  };
  const roles = new Map(base.map((role) => [role.key, role]));
  for (const entry of value.entries(MODEL_LIMITS.roles, "roles")) {
    roles.set(entry.name, readRole(entry, roles.get(entry.name), patterns));
    if (roles.size > MODEL_LIMITS.roles) entry.key.report(`This is past the limit of ${MODEL_LIMITS.roles} roles.`);
  }
  return [...roles.values()];
}

function withWildcards(permissions: string[]): Set<string> {
  return new Set([...permissions, ...permissions.map((name) => `${typeNameOf(name)}.*`), "*"]);
}

function readRole({ key, value }: YamlEntry, base: RoleDefinition | undefined, patterns: Patterns): RoleDefinition {
  const name = readName(key, "a role");
  if (name === OWNER.key) key.report("The owner holds and reaches everything, and is not written down.");
  const fields = value.fields(FIELDS);

  function pattern(item: YamlValue, known: ReadonlySet<string>, what: string): string | undefined {
    const text = item.text();
    if (text === undefined) return undefined;
    if (!known.has(text)) return item.reportUnknown(what, known);
    return OWNER_ONLY_PERMISSIONS.includes(text) ? item.report(`Only the owner holds ${text}.`) : text;
  }

  const permissions = union(
    base?.permissions,
    fields.permissions
      .oneOrMore(MODEL_LIMITS.patterns, "permissions")
      .map((item) => pattern(item, patterns.all, "a permission of this model")),
  );
  const reach = overlay(
    base?.reach,
    fields.reach
      .notBlank()
      .entries(MODEL_LIMITS.patterns, "permissions")
      .map((entry) => [
        pattern(entry.key, patterns.ofResources, "a permission of a resource type"),
        entry.value.notBlank().oneOf("a reach", DECLARED_REACHES),
      ]),
  );
  return {
    key: name,
    labels: overlay(base?.labels, fields.labels.entries(MAX_LANGUAGES, "languages").map(readLabel)),
    guest: fields.guest.notBlank().flag() ?? base?.guest ?? false,
    permissions: permissions.sort(),
    reach: reach.sort(([a], [b]) => (a < b ? -1 : 1)),
  };
}

function readLabel({ name, key, value }: YamlEntry): [string, string | undefined] {
  if (!/^[a-z]{2,3}$/.test(name)) key.report("Expected a language without its region here, such as en or zh.");
  const label = value.text();
  if (label && !/^[^\p{Cc}\p{Cs}\p{Zl}\p{Zp}]{1,64}$/u.test(label))
    value.report("A label is one line of at most 64 characters.");
  return [name, label];
}
