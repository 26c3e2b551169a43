import { expect, test } from "vitest";
import { launch, PROJECT } from "../../support/process.js";
import { until } from "../../support/wait.js";

const logging = (then) =>
  launch(process.execPath, [
    "--input-type=module",
    "--eval",
    `import { logOutput } from "${PROJECT}dist/src/server/cli/log-output.js";
    const output = logOutput();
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
