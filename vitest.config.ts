import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { Completeness } from "./test/support/completeness.js";

const SLOW = "test/**/*.slow.test.ts";

const shared = { setupFiles: "test/support/before-each-file.ts", testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    globalSetup: "test/support/global-setup.ts",
    reporters: ["default", new Completeness()],
    // Tests mostly wait for other processes, so even two cores take two workers.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      // Loading the server and warming it up cost more than most files' tests, so each worker does that once.
      { test: { ...shared, name: "fast", include: ["test/**/*.test.ts"], exclude: [SLOW], isolate: false } },
      { test: { ...shared, name: "slow", include: [SLOW] } },
    ],
  },
});
