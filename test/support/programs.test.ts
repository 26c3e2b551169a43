import { chmod, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { findProgram } from "./programs.js";

const NAME = "tenantry-test-program";
const ADVICE = `${NAME} is missing. Install it with: apt-get install its-package`;
const folder = await mkdtemp(join(tmpdir(), "tenantry-programs-"));
const path = join(folder, NAME);
await writeFile(path, "");
afterAll(() => rm(folder, { recursive: true }));
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

function lookFor(env) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  return { found: findProgram(NAME, "its-package"), printed: write.mock.calls.join("") };
}

test("a missing program gives a line that says what to install", () => {
  expect(lookFor({ CI: undefined })).toEqual({ found: undefined, printed: `Some tests are skipped: ${ADVICE}\n` });
});

test("under CI=true a missing program is a failure", () => {
  expect(() => lookFor({ CI: "true" })).toThrow(ADVICE);
});

test("a program on the path is found without a word, once it can be run", async () => {
  expect(() => lookFor({ CI: "true", PATH: folder })).toThrow(ADVICE);
  await chmod(path, 0o755);
  expect(lookFor({ CI: "true", PATH: folder })).toEqual({ found: path, printed: "" });
});
