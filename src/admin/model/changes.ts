import type { Model } from "../../policy/model/model.js";
import { declaredReach, permissionsOf, type Role } from "../../policy/roles.js";

const MAX_LINES = 1000;

function listed(names: Iterable<string>): string {
  return [...names].join(", ") || "none";
}

/** A model as a map from each of its parts to its value. Roles' permissions are compared apart, once expanded. */
function statementsOf(model: Model): Map<string, string> {
  const said = new Map<string, string>();
  for (const type of model.types.values()) {
    const permissions = [...type.permissions.values()];
    said.set(`type ${type.name}`, "");
    said.set(`parents of ${type.name}`, listed(type.parents));
    said.set(`default_visibility of ${type.name}`, type.defaultVisibility);
    const free = permissions.flatMap(({ action, needsResource }) => (needsResource ? [] : action));
    said.set(`without_resource of ${type.name}`, listed(free));
    for (const [level, actions] of type.levels) said.set(`level ${level} of ${type.name}`, listed(actions));
  }
  for (const { name, type, reach } of model.permissions.values()) said.set(`permission ${name}`, type ? reach : "");
  for (const role of model.roles.values()) {
    said.set(`role ${role.key}`, role.guest ? "guest" : "");
    if (role.labels.size > 0) said.set(`labels of ${role.key}`, listed([...role.labels].map((pair) => pair.join(" "))));
  }
  return said.set("former_owner_role", model.definition.formerOwnerRole);
}

function holdingsOf(model: Model, role: Role | undefined): string[] {
  if (!role) return [];
  return permissionsOf(model, role).map((one) => (one.type ? `${one.name} (${declaredReach(role, one)})` : one.name));
}

/** One line for each difference: `+` is new, `-` is gone and `~` has changed. */
export function changesBetween(before: Model, after: Model): string[] {
  const [was, is] = [statementsOf(before), statementsOf(after)];
  const isDetail = (thing: string): boolean => /^(parents|default_visibility|without_resource|labels) /.test(thing);
  const lines = [...was.keys()].filter((thing) => !is.has(thing) && !isDetail(thing)).map((thing) => `- ${thing}`);
  for (const [thing, value] of is) {
    const old = was.get(thing);
    if (old === undefined) lines.push(value ? `+ ${thing}: ${value}` : `+ ${thing}`);
    else if (old !== value) lines.push(`~ ${thing}: ${old || "none"} -> ${value || "none"}`);
  }
  for (const [key, role] of [...after.roles].slice(1)) {
    const [had, has] = [new Set(holdingsOf(before, before.roles.get(key))), new Set(holdingsOf(after, role))];
    const gained = [...has].filter((held) => !had.has(held));
    const lost = [...had].filter((held) => !has.has(held));
    if (gained.length > 0) lines.push(`+ ${key} has ${shortened(gained)}`);
    if (lost.length > 0) lines.push(`- ${key} loses ${shortened(lost)}`);
  }
  if (lines.length === 0 && before.digest !== after.digest) lines.push("~ the same rules, written another way");
  return lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES), `and ${lines.length - MAX_LINES} more`] : lines;
}

function shortened(names: string[]): string {
  return names.length > 50 ? `${listed(names.slice(0, 50))} and ${names.length - 50} more` : listed(names);
}
