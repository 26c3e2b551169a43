import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DEFAULT_MODEL } from "../../../src/policy/model/read-model.js";
import { declaredReach } from "../../../src/policy/roles.js";

const namesIn = (text) => [...text.matchAll(/`(.+?)`/g)].map(([, name]) => name);

test("the role table in docs/permissions.md is the default model", () => {
  const page = readFileSync(new URL("../../../docs/permissions.md", import.meta.url), "utf8");
  const [header, , ...rows] = /^\| Permissions \|.*(\n\|.*)+/m.exec(page)[0].split("\n");
  const roles = namesIn(header);
  const documented = rows.flatMap((row) => {
    const [, permissions, ...marks] = row.split("|");
    const holders = roles.filter((_, index) => marks[index].trim() === "yes");
    return namesIn(permissions).map((permission) => [permission, holders]);
  });
  const held = [...DEFAULT_MODEL.permissions].map(([name, permission]) => [
    name,
    [...DEFAULT_MODEL.roles.values()].filter((role) => declaredReach(role, permission)).map(({ key }) => key),
  ]);
  expect(documented.sort()).toEqual(held.sort());
});
