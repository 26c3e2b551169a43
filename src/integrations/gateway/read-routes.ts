import { METHODS } from "node:http";
import { isUuid } from "../../core/calls/formats.js";
import { readYaml, withYamlFile } from "../../platform/text/yaml-file.js";
import type { YamlValue } from "../../platform/text/yaml-value.js";
import type { Model } from "../../policy/model/model.js";
import { toSegment } from "./path.js";
import { type Part, PLACEHOLDERS, READING_METHODS, Routes, type Rule } from "./routes.js";

const FIELDS = ["method", "path", "public", "permission", "tenant", "metered", "csrf"] as const;
const MAX_ROUTES = 5000;
const MAX_SEGMENTS = 32;

type Fields = Record<(typeof FIELDS)[number], YamlValue>;

/**
 * Reads a routes file, or throws a `StartupError` that names the file and each mistake's line. Without a model,
 * permission names are not checked.
 */
export function readRoutesFile(path: string, model: Model | undefined): Routes {
  return withYamlFile(path, (source) => new Routes(readYaml(source, (root) => readRules(root, model))));
}

function readRules(root: YamlValue, model: Model | undefined): Rule[] {
  const { routes } = root.fields(["routes"]);
  if (!routes.present) routes.report('A routes file needs "routes:" with a list of rules.');
  return routes.items(MAX_ROUTES, "routes").map((item) => readRule(item, model));
}

function readRule(item: YamlValue, model: Model | undefined): Rule {
  const fields = item.fields(FIELDS);
  const path = fields.path.text();
  const parts = readParts(fields.path, path);
  const rule: Rule = {
    line: item.line,
    methods: readMethods(fields.method),
    path: path ?? "",
    parts: parts ?? [],
    endsInSlash: path?.endsWith("/") === true,
    permission: fields.permission.text(),
    tenantId: fields.tenant.notBlank().text()?.toLowerCase(),
    metered: fields.metered.notBlank().flag() ?? false,
    csrf: fields.csrf.flag() ?? true,
  };
  if (fields.public.flag()) {
    fields.permission.notBlank();
    for (const name of ["permission", "tenant", "metered", "csrf"] as const) {
      if (fields[name].present) fields[name].report(`A public route checks nobody, so it cannot have "${name}".`);
    }
  } else if (!fields.permission.present) item.report('A route needs a "permission", or "public: true".');
  else checkGuard(fields, rule, parts, model);
  return rule;
}

/** A route's methods, or undefined for all of them. Services answer HEAD with their handler for GET, so a rule for GET has HEAD too. */
function readMethods(value: YamlValue): Set<string> | undefined {
  const items = value.oneOrMore(METHODS.length, "methods");
  if (items.length === 0) value.report('A route needs a "method": one such as GET, a list, or "*" for all.');
  const methods = new Set<string>();
  for (const item of items) {
    const name = item.text()?.toUpperCase() ?? "";
    if (name !== "*" && !METHODS.includes(name)) item.reportUnknown("an HTTP method", METHODS);
    methods.add(name);
  }
  if (methods.has("GET")) methods.add("HEAD");
  return methods.has("*") ? undefined : methods;
}

/** Parses a route's path. Reports a mistake and returns undefined if the path is invalid. */
function readParts(value: YamlValue, path: string | undefined): Part[] | undefined {
  if (!path?.startsWith("/")) return value.report('A route needs a "path" that starts with a slash.');
  if (path.includes("?")) return value.report("A path has no query here: the query never counts.");
  const texts = path.slice(1).split("/");
  if (texts.at(-1) === "") texts.pop();
  if (texts.length > MAX_SEGMENTS) return value.report(`This is past the limit of ${MAX_SEGMENTS} segments.`);
  const parts: Part[] = [];
  for (const text of texts) {
    const placeholder = PLACEHOLDERS.find((one) => one === text);
    if (!placeholder && /[{}*<>]|^:/.test(text)) {
      return value.report(`A placeholder is a whole segment: {tenant}, {resource}, * for any other, or ** at the end.`);
    }
    if (placeholder?.startsWith("{") && parts.includes(placeholder)) return value.report(`${text} is repeated.`);
    const part = placeholder ?? toSegment(text.toWellFormed().replace(/[^!-~]+|[#\\]/g, encodeURIComponent));
    if (!part)
      return value.report("A request for this path would be refused: it has //, dots, ; or a doubtful escape.");
    parts.push(part);
  }
  const rest = path.indexOf("**");
  return rest < 0 || rest === path.length - 2 ? parts : value.report("** stands only at the end of a path.");
}

function checkGuard(fields: Fields, rule: Rule, parts: Part[] | undefined, model: Model | undefined): void {
  const { tenantId, methods, permission: name } = rule;
  if (tenantId !== undefined && !isUuid(tenantId)) fields.tenant.report("Expected a workspace's id, a UUID, here.");
  if (tenantId !== undefined && parts?.includes("{tenant}")) {
    fields.tenant.report("The path's {tenant} names the workspace already.");
  }
  if (!rule.csrf && !(methods && [...methods].every((method) => READING_METHODS.includes(method)))) {
    fields.csrf.report("Only a route for GET and HEAD can do without the CSRF token.");
  }
  if (!model || name === undefined) return;
  const permission = model.permissions.get(name);
  if (!permission) fields.permission.reportUnknown("a permission of the model", model.permissions.keys());
  else if (permission.needsResource && parts?.includes("{resource}") === false) {
    fields.path.report(`${name} is about one ${permission.type?.name}, so the path needs {resource}.`);
  } else if (!permission.type && parts?.includes("{resource}")) {
    fields.path.report(`${name} is about the workspace itself, so the path cannot have {resource}. Write * there.`);
  }
}
