import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import { readYaml } from "../../platform/text/yaml-file.js";
import type { YamlValue } from "../../platform/text/yaml-value.js";
import { decide, isAllowed } from "../decide.js";
import { explain } from "../explain.js";
import type { Model } from "../model/model.js";
import { lookUp, MAX_ITEMS, memberIn, readScene, SCENE_FIELDS } from "./read-scene.js";
import { factsIn, type Scene } from "./scene.js";

export interface TestResult {
  line: number;
  member: string;
  permission: string;
  resource: string;
  expected: boolean;
  allowed: boolean;
  /** The decision's reason, and the facts of the step that settled it. */
  why: string;
}

/** Runs the `checks` of a test file through `decide`. Throws `YamlMistakes` with all that is wrong in the file. */
export function runModelTests(model: Model, source: string): TestResult[] {
  return readYaml(source, (root) => {
    const fields = root.fields([...SCENE_FIELDS, "checks"]);
    const scene = readScene(model, fields);
    const checks = fields.checks.items(MAX_ITEMS, "checks");
    if (checks.length === 0) fields.checks.report('A test file needs "checks:", or it tests nothing.');
    return checks.flatMap((check) => runCheck(scene, check));
  });
}

function runCheck(scene: Scene, check: YamlValue): TestResult[] {
  const fields = check.fields(["member", "resource", "allow", "deny"]);
  const member = memberIn(fields.member, scene);
  const resource = lookUp(fields.resource.notBlank(), "a resource in this file", scene.resources);
  const expectations = [
    ...fields.allow
      .notBlank()
      .items(MAX_ITEMS, "permissions")
      .map((item) => ({ item, expected: true })),
    ...fields.deny
      .notBlank()
      .items(MAX_ITEMS, "permissions")
      .map((item) => ({ item, expected: false })),
  ];
  if (!fields.member.present || expectations.length === 0) check.report("A check needs a member, and allow or deny.");
  if (member === undefined || (fields.resource.present && !resource)) return [];

  const facts = factsIn(scene, member, resource);
  return expectations.flatMap(({ item, expected }) => {
    const permission = lookUp(item, "a permission of the model", scene.model.permissions);
    if (!permission) return [];
    if (resource && permission.type !== resource.type)
      return item.report(`This is not about a ${resource.type.name}.`) ?? [];
    if (!resource && permission.needsResource) return item.report("A check of this needs a resource.") ?? [];
    const reason = decide(permission, facts);
    const step = Object.entries(explain(permission, facts, reason).at(-1)?.facts ?? {});
    return {
      line: item.line,
      member,
      permission: permission.name,
      resource: fields.resource.text() ?? "",
      expected,
      allowed: isAllowed(reason),
      why: `${DecisionReason[reason]} (${step.flatMap(([name, value]) => (value ? `${name}: ${value}` : [])).join(", ")})`,
    };
  });
}
