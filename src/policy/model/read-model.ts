import { readFileSync } from "node:fs";
import { readYaml, withYamlFile } from "../../platform/text/yaml-file.js";
import type { YamlValue } from "../../platform/text/yaml-value.js";
import { isOwnPermission, typeNameOf } from "../permissions.js";
import type { ModelDefinition, TypeDefinition } from "./definition.js";
import { Model } from "./model.js";
import { isPermissionName, MODEL_LIMITS, union } from "./names.js";
import { readRoles } from "./read-roles.js";
import { readTypes } from "./read-types.js";

const FIELDS = ["extends", "types", "permissions", "roles", "former_owner_role"] as const;

export const DEFAULT_SOURCE: string = readFileSync(new URL("./dify.yaml", import.meta.url), "utf8");

/** The model of an install that has applied none. */
export const DEFAULT_MODEL: Model = new Model(readYaml(DEFAULT_SOURCE, (root) => readDefinition(root, undefined)));

/** Reads a model file's text. Throws `YamlMistakes` with all that is wrong in it. */
export function readModel(source: string): Model {
  return new Model(readYaml(source, (root) => readDefinition(root, DEFAULT_MODEL.definition)));
}

export interface ModelFile {
  source: string;
  model: Model;
}

/** Throws a `StartupError` that names the file, and each mistake's line. */
export function readModelFile(path: string): ModelFile {
  return withYamlFile(path, (source) => ({ source, model: readModel(source) }));
}

function readDefinition(root: YamlValue, dify: ModelDefinition | undefined): ModelDefinition {
  const fields = root.fields(FIELDS);
  // A misspelt `extends` is reported once, and not again at each name that it would have brought.
  fields.extends.oneOf("a model that can be extended", ["dify"]);
  const base = fields.extends.present ? dify : undefined;

  const types = readTypes(fields.types, base?.types ?? []);
  const permissions = union(
    base?.permissions,
    fields.permissions.items(MODEL_LIMITS.permissions, "permissions").map((item) => readPermission(item, types)),
  );
  const roles = readRoles(fields.roles, base?.roles ?? [], types, permissions);
  const keys = roles.map(({ key }) => key);
  if (keys.length === 0) fields.roles.report('A model needs "roles:" with at least one role, or "extends: dify".');
  const formerOwnerRole =
    fields.former_owner_role.notBlank().oneOf("a role of this model", keys) ??
    keys.find((key) => key === dify?.formerOwnerRole) ??
    keys[0] ??
    "";
  return { types, permissions, roles, formerOwnerRole };
}

function readPermission(item: YamlValue, types: TypeDefinition[]): string | undefined {
  const name = item.text();
  if (name === undefined) return undefined;
  if (!isPermissionName(name))
    return item.report("A permission is two names with a dot between, such as report.export.");
  if (isOwnPermission(name)) return item.report(`Every model has ${name} already.`);
  const type = typeNameOf(name);
  return types.some((one) => one.name === type) ? item.report(`${type} is a type: add this to its actions.`) : name;
}
