import { expect, test } from "vitest";
import { launch, PROJECT } from "../../support/process.js";
import { until } from "../../support/wait.js";

const logging = (then) =>
  launch(process.execPath, [
    "--input-type=module",
    "--eval",
    `import { logOutput } from "${PROJECT}dist/src/server/cli/log-output.js";
    const output = logOutput((lines) => output.write("lost " + lines + "\\n"));
    output.write("one\\n");
    output.write("two\\n");
    ${then}`,
  ]);

test.each([
  ["ends by itself", ""],
  ["exits", "process.exit(0)"],
  ["crashes", "throw new Error()"],
])("gathered log lines are written when the process %s", async (_, then) => {
  const run = logging(then);
  await run.exited;
  expect(run.stdout).toBe("one\ntwo\n");
});

test("a log line does not wait for the next one", async ({ onTestFinished }) => {
  const run = logging("setInterval(() => {}, 1000)");
  onTestFinished(() => void run.child.kill());
  await until("the lines", () => run.stdout !== "");
  expect(run.stdout).toBe("one\ntwo\n");
});

test("past 16 MiB of unread lines the rest are dropped, and counted once the reader is back", async () => {
  const run = logging(`
    const { setTimeout: sleep } = await import("node:timers/promises");
    for (let mebibytes = 0; mebibytes < 24; mebibytes++) {
      for (let line = 0; line < 1024; line++) output.write("x".repeat(1023) + "\\n");
      await sleep(11);
    }
    console.error("written");`);
  run.child.stdout.pause();
  await until("the last line", () => run.stderr !== "");
  run.child.stdout.resume();
  await run.exited;
  const lines = run.stdout.trimEnd().split("\n");
  const kept = lines.filter((line) => line.length === 1023).length;
  expect(kept).toBeGreaterThanOrEqual(15 * 1024);
  expect(kept).toBeLessThanOrEqual(17 * 1024);
  expect(lines.filter((line) => line.length !== 1023)).toEqual(["one", "two", `lost ${24 * 1024 - kept}`]);
});
