import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT, runProgram } from "../../support/process.js";
import { commandsOf, exportsOf, variablesOf } from "./interface.js";
import { RELEASES } from "./recorded.js";

const interfaces = Object.values(RELEASES).map((release) => release.interface);
const manifest = JSON.parse(readFileSync(join(PROJECT, "package.json"), "utf8"));
const missing = (before, today = []) => before.filter((name) => !today.includes(name));

test("tenantry/client has every export of the releases", async () => {
  const entry = manifest.exports["./client"];
  const { values, types } = exportsOf(await import(join(PROJECT, entry.default)), join(PROJECT, entry.types));
  for (const released of interfaces) {
    expect(missing(released.client.values, values)).toEqual([]);
    expect(missing(released.client.types, [...types, ...values])).toEqual([]);
  }
});

test("the command line has every command and flag of the releases", async () => {
  const today = await commandsOf(join(PROJECT, manifest.bin.tenantry));
  for (const [command, flags] of interfaces.flatMap(({ commands }) => Object.entries(commands))) {
    expect(missing(flags, today[command]), command).toEqual([]);
  }
});

test("every variable of the releases is there, with the same default", () => {
  for (const { variables } of interfaces) expect(variablesOf(PROJECT)).toMatchObject(variables);
});

test("the command line still runs from the path of release 0.1.0", async () => {
  const { stdout } = await runProgram(process.execPath, ["dist/src/cli/main.js", "--version"]);
  expect(stdout.trim()).toBe(manifest.version);
});
