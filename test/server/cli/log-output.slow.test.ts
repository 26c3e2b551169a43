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

test.each([
  ["goes on", ""],
  ["exits", "process.exit(0)"],
])("past 16 MiB of unread lines the rest are dropped, and a process that %s says how many", async (_, then) => {
  const run = logging(`
    const { setTimeout: sleep } = await import("node:timers/promises");
    for (let mebibytes = 0; mebibytes < 24; mebibytes++) {
      for (let line = 0; line < 1024; line++) output.write("x".repeat(1023) + "\\n");
      await sleep(11);
    }
    console.error("written");
    ${then}`);
  run.child.stdout.pause();
  await until("the last line", () => run.stderr !== "");
  run.child.stdout.resume();
  await run.exited;
  const lines = run.stdout.trimEnd().split("\n");
  expect(run.stdout.match(/lost \d+/g)).toEqual([`lost ${8 * 1024}`]);
  expect(lines.filter((line) => line.length === 1023).length).toBeGreaterThanOrEqual(15 * 1024);
});

test.skipIf(process.platform !== "linux")("a worker thread leaves the log's pipe blocking", async () => {
  const run = logging(`
    const { Worker } = await import("node:worker_threads");
    const { constants, readFileSync } = await import("node:fs");
    new Worker("", { eval: true, execArgv: [] });
    const flags = /^flags:\\s+(\\d+)/m.exec(readFileSync("/proc/self/fdinfo/1", "utf8"))[1];
    console.error(Number.parseInt(flags, 8) & constants.O_NONBLOCK);`);
  await run.exited;
  expect(run.stderr).toBe("0\n");
});
