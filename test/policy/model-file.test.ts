import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { z } from "zod";
import { DEFAULT_MODEL, DEFAULT_SOURCE, readModel } from "../../src/policy/model/read-model.js";
import { runModelTests } from "../../src/policy/model-tests/run-tests.js";
import { times } from "../support/failures.js";
import { PROJECT } from "../support/process.js";

const read = (path) => readFileSync(PROJECT + path, "utf8");
const [MANUAL_MODEL, MANUAL_TESTS] = [...read("docs/model.md").matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => text);
const PLAIN = `types:
  doc:
    actions: [view, edit]
  note:
    actions: [view, edit]
roles:
  member:
    permissions: [doc.view]
`;

function mistakesOf(work) {
  try {
    work();
  } catch (error) {
    return error.mistakes.map(({ line, column, message }) => `${line}:${column} ${message}`);
  }
  return [];
}
const mistakesIn = (source) => mistakesOf(() => readModel(source));

test.each(
  Object.entries({
    "a BOM": `\uFEFF${PLAIN}`,
    CRLF: PLAIN.replaceAll("\n", "\r\n"),
    CR: PLAIN.replaceAll("\n", "\r"),
    comments: `# A model.\n---\n${PLAIN.replaceAll("\n", " # Why.\n\n")}`,
    anchors: PLAIN.replace("doc:", "doc: &same").replace(/note:\n.*/, "note: *same"),
    "a merge": PLAIN.replace("doc:", "doc: &same").replace(/note:\n.*/, "note: { <<: *same }"),
    "pasted spaces": PLAIN.replace("  doc", "\u00A0\u00A0doc").replace("view,", "view\u200B,"),
    JSON: JSON.stringify(parse(PLAIN)),
  }),
)("a file with %s is the same model", (_, source) => {
  expect(readModel(source).digest).toBe(readModel(PLAIN).digest);
});

const lines = (count, line) => times(count, line).join("\n");
test.each([
  ["a tab", PLAIN.replace("  note", "\tnote"), /^4:1 Indent with spaces/],
  ["a fence", `\`\`\`yaml\n${PLAIN}\`\`\``, /^1:1 Remove this fence/],
  [
    "lists in lists without end",
    `types: ${"[".repeat(20_000)}${"]".repeat(20_000)}`,
    /^1:\d+ This is nested too deeply/,
  ],
  [
    "merges of merges without end",
    `types:\n  doc:\n    <<: {parents: [&m0 {}${times(9000, (n) => `, &m${n + 1} {<<: *m${n}}`).join("")}]}\n    parents: []\n${PLAIN.slice(14).replace("note:", "note:\n    <<: *m9000")}`,
    /^3:\d+ This is past the limit of 100 merges/,
  ],
  ["a repeated key", PLAIN.replace("note", "doc"), /^4:3 The key "doc" is repeated/],
  ["a misspelt key", PLAIN.replace("permissions", "permisions"), /^8:5 .* Did you mean "permissions"\?/],
  ["a bare star", PLAIN.replace("doc.view", "*"), /^8:19 Put a \* in quotes/],
  ["an owner", PLAIN.replace("member:", "owner:"), /^7:3 The owner holds/],
  ["an owner's permission", PLAIN.replace("doc.view", "role.manage"), /^8:19 Only the owner/],
  ["a type of Tenantry's", PLAIN.replace("note", "member"), /^4:3 Tenantry's own/],
  ["a capital", PLAIN.replace("note", "Note"), /^4:3 The name of a type/],
  ["a blank guest", PLAIN.replace("member:", "member:\n    guest:"), /^8:\d+ This is blank/],
  ["a blank reach of a role", `${PLAIN}    reach:\n`, /^9:\d+ This is blank/],
  ["a blank reach of a permission", `${PLAIN}    reach:\n      doc.view: ~\n`, /^10:\d+ This is blank/],
  ["a blank reach of a type", PLAIN.replace("doc:", "doc:\n    reach:"), /^3:\d+ This is blank/],
  ["a blank reach of an action", PLAIN.replace("doc:", "doc:\n    reach: { edit: }"), /^3:\d+ This is blank/],
  ["a blank without_resource", PLAIN.replace("doc:", "doc:\n    without_resource:"), /^3:\d+ This is blank/],
  ["a blank former_owner_role", `${PLAIN}former_owner_role:\n`, /^9:\d+ This is blank/],
  ["a blank over a wide default", "extends: dify\ntypes:\n  app:\n    default_visibility:\n", /^4:\d+ This is blank/],
  ["nothing", "", /^1:1 A model needs/],
  ["over 1 MB", `${PLAIN}#${"x".repeat(1_000_000)}`, /^9:1 The file passes its limit/],
  [
    "201 types",
    `extends: dify\ntypes:\n${lines(196, (n) => `  t${n}: { actions: [a] }`)}`,
    /^198:3 .*limit of 200 types/,
  ],
  ["101 roles", `roles:\n${lines(101, (n) => `  r${n}: {}`)}`, /^102:3 .*limit of 100 roles/],
  [
    "65 actions",
    `extends: dify\ntypes:\n t:\n  actions:\n${lines(65, (n) => `   - a${n}`)}`,
    /^69:6 .*limit of 64 actions/,
  ],
  [
    "33 levels",
    `extends: dify\ntypes:\n app:\n  levels:\n${lines(33, (n) => `   l${n}: [view]`)}`,
    /^37:4 .*limit of 32 levels/,
  ],
])("%s gets a message with its line", (_, source, expected) => {
  expect(mistakesIn(source)[0]).toMatch(expected);
});

test("all mistakes come at once, each with the nearest valid name", () => {
  const source = PLAIN.replace(
    "  note:",
    "    parents: [notes]\n    levels: { low: [vew] }\n    reach: { edit: al }\n  note:",
  );
  expect(mistakesIn(`${source}former_owner_role: membr`).map((line) => line.replace(/:\d+ .*mean/, ""))).toEqual([
    '4 "note"?',
    '5 "view"?',
    '6 "all"?',
    '12 "member"?',
  ]);
});

test("a blank that can allow nothing more is still left out", () => {
  const source = PLAIN.replace("doc:", "doc:\n    parents:\n    default_visibility:");
  expect(readModel(`${source}    labels:\n`).digest).toBe(readModel(PLAIN).digest);
});

test("a single pattern needs no brackets, in the JSON Schema too", () => {
  const withAll = (all) =>
    PLAIN.replace("[doc.view]", all).replace(
      "doc:",
      `doc:\n    levels: { full: ${all} }\n    without_resource: ${all}`,
    );
  expect(readModel(withAll('"*"')).digest).toBe(readModel(withAll('["*"]')).digest);
  expect(z.fromJSONSchema(JSON.parse(read("schemas/model.json"))).safeParse(parse(withAll('"*"'))).success).toBe(true);
});

test("extending the default with nothing is the default", () => {
  expect(readModel("extends: dify").digest).toBe(DEFAULT_MODEL.digest);
});

test("the JSON Schema takes the models that ship, and no misspelt key", () => {
  const schema = z.fromJSONSchema(JSON.parse(read("schemas/model.json")));
  const examples = ["documents", "code-hosting", "chat"].map((name) => read(`examples/models/${name}.yaml`));
  for (const source of [DEFAULT_SOURCE, MANUAL_MODEL, ...examples])
    expect(schema.safeParse(parse(source)).error).toBeUndefined();
  expect(schema.safeParse(parse(PLAIN.replace("actions", "action"))).success).toBe(false);
});

describe("a test file", () => {
  const model = readModel(MANUAL_MODEL);

  test("as the manual shows it passes", () => {
    expect(runModelTests(model, MANUAL_TESTS).map(({ expected, allowed }) => expected === allowed)).toEqual([
      true,
      true,
      true,
      true,
    ]);
  });

  test.each([
    ["member: trainee,", "member: traine,", /^13:\d+ .*Did you mean "trainee"/],
    ["roles: [guest]", "groups: [partners]", /^5:\d+ This group would lie inside itself/],
    ["parent: folder/plans", "parent: doc/budget", /^8:\d+ A doc cannot lie in a doc/],
    ["level: commenter", "level: comenter", /^10:\d+ .*Did you mean "commenter"/],
    ["deny: [doc.create]", "deny: [doc.view]", /^14:\d+ A check of this needs a resource/],
    ["deny: [doc.edit]", "deny: [folder.edit]", /^13:\d+ This is not about a doc/],
    [", deny: [doc.create]", "", /^14:\d+ A check needs a member, and allow or deny/],
    ["level: commenter", "level: ", /^10:\d+ This is blank/],
    ["deny: [doc.edit]", "deny: ", /^13:\d+ This is blank/],
    [/checks:.*/s, "", /tests nothing/],
  ])("with %s as %j is refused, since it would test nothing", (from, to, expected) => {
    expect(mistakesOf(() => runModelTests(model, MANUAL_TESTS.replace(from, to)))).toEqual([
      expect.stringMatching(expected),
    ]);
  });
});
