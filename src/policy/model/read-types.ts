import type { YamlEntry, YamlValue } from "../../platform/text/yaml-value.js";
import { OWN_PERMISSIONS, typeNameOf } from "../permissions.js";
import { DECLARED_REACHES, type TypeDefinition, VISIBILITY_NAMES } from "./definition.js";
import { MODEL_LIMITS, overlay, readName, union } from "./names.js";

const FIELDS = ["actions", "parents", "levels", "reach", "default_visibility", "without_resource"] as const;
const RESERVED = new Set(OWN_PERMISSIONS.map(typeNameOf));

/** Reads `types:` of a model file over the types of the model that it extends. */
export function readTypes(value: YamlValue, base: readonly TypeDefinition[]): TypeDefinition[] {
  const entries = value.entries(MODEL_LIMITS.types, "types");
  const types = new Map(base.map((type) => [type.name, type]));
  const names = union(
    [...types.keys()],
    entries.map(({ name }) => name),
  );
  for (const entry of entries) {
    types.set(entry.name, readType(entry, types.get(entry.name), names));
    if (types.size > MODEL_LIMITS.types) entry.key.report(`This is past the limit of ${MODEL_LIMITS.types} types.`);
  }
  return [...types.values()];
}

function readType({ key, value }: YamlEntry, base: TypeDefinition | undefined, typeNames: string[]): TypeDefinition {
  const name = readName(key, "a type");
  if (RESERVED.has(name))
    key.report(`Tenantry's own permissions start with "${name}.", so give the type another name.`);
  const fields = value.fields(FIELDS);
  const listed = (list: YamlValue): YamlValue[] => list.oneOrMore(MODEL_LIMITS.actions, "actions");

  const actions = union(
    base?.actions,
    fields.actions.items(MODEL_LIMITS.actions, "actions").map((item) => readName(item, "an action")),
  );
  if (actions.length === 0) key.report(`The type ${name} needs actions, such as "actions: [view, edit]".`);
  if (actions.length > MODEL_LIMITS.actions) key.report(`A type has at most ${MODEL_LIMITS.actions} actions.`);
  const action = (item: YamlValue): string | undefined => item.oneOf(`an action of ${name}`, actions);
  const actionOrAll = (item: YamlValue): string | undefined => (item.text() === "*" ? "*" : action(item));

  function readLevel(level: YamlEntry): [string, string[]] {
    const allowed = listed(level.value).map(actionOrAll);
    if (allowed.length === 0) level.key.report("A level needs at least one action.");
    return [readName(level.key, "a level"), actions.filter((one) => allowed.includes(one) || allowed.includes("*"))];
  }

  if (base && base.defaultVisibility !== "only_me") fields.default_visibility.notBlank();

  return {
    name,
    actions,
    parents: union(
      base?.parents,
      fields.parents.items(MODEL_LIMITS.types, "types").map((item) => item.oneOf("a type of this model", typeNames)),
    ),
    levels: overlay(base?.levels, fields.levels.entries(MODEL_LIMITS.levels, "levels").map(readLevel)),
    reach: overlay(
      base?.reach,
      fields.reach
        .notBlank()
        .entries(MODEL_LIMITS.actions, "actions")
        .map((entry) => [action(entry.key), entry.value.notBlank().oneOf("a reach", DECLARED_REACHES)]),
    ),
    defaultVisibility:
      fields.default_visibility.oneOf("a visibility", VISIBILITY_NAMES) ?? base?.defaultVisibility ?? "only_me",
    withoutResource: fields.without_resource.notBlank().present
      ? union([], listed(fields.without_resource).map(actionOrAll))
      : (base?.withoutResource ?? actions.filter((one) => one === "create")),
  };
}
