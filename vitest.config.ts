import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { Completeness } from "./test/support/completeness.js";

const SLOW = "test/**/*.slow.test.ts";

/** Vitest starts large files first. The fault tests are small files that take minutes, and would run alone at the end. */
class FaultsFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (moduleId.includes("/test/server/faults/") ? 0 : 1);
    return (await super.sort(files)).sort((one, other) => rank(one) - rank(other));
  }
}

const shared = { setupFiles: "test/support/before-each-file.ts", testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    globalSetup: "test/support/global-setup.ts",
    reporters: ["default", new Completeness()],
    sequence: { sequencer: FaultsFirst },
    // Tests often wait for PostgreSQL or for mail, so it takes more workers than cores to keep them busy. All share one PostgreSQL.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    projects: [
      // Loading the server and warming it up cost more than most files' tests, so each worker does that once.
      { test: { ...shared, name: "fast", include: ["test/**/*.test.ts"], exclude: [SLOW], isolate: false } },
      { test: { ...shared, name: "slow", include: [SLOW] } },
    ],
  },
});
