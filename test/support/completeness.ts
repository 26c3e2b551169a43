import { SERVICES } from "../../gen/index.js";

const RPCS = Object.values(SERVICES).flatMap(({ methods }) => methods.map(String));
const isFast = ({ project }) => project.name === "fast";

/**
 * A Vitest reporter that fails a run which passed by leaving something out. No test of the fast tier may be skipped,
 * nor in CI any test at all. And when the whole fast tier runs, every RPC must succeed in it at least once.
 */
export class Completeness {
  vitest;

  onInit(vitest) {
    this.vitest = vitest;
  }

  async onTestRunEnd(modules, _errors, outcome) {
    // Choosing tests by name skips the others, and so does a hook that fails.
    if (outcome !== "passed" || this.vitest.config.testNamePattern) return;
    for (const gap of [...skippedTests(modules), ...(await this.untestedRpcs(modules.filter(isFast)))]) {
      console.error(gap);
      process.exitCode = 1;
    }
  }

  async untestedRpcs(modules) {
    const wholeTier = (await this.vitest.globTestSpecifications()).filter(isFast);
    if (modules.length === 0 || modules.length < wholeTier.length) return [];
    const answered = new Set(modules.flatMap((module) => module.meta().answeredRpcs));
    return RPCS.filter((rpc) => !answered.has(rpc)).map(
      (rpc) => `No test of the fast tier succeeds in calling ${rpc}.`,
    );
  }
}

function skippedTests(modules) {
  return modules
    .filter((module) => process.env.CI || isFast(module))
    .flatMap((module) => [...module.children.allTests("skipped")])
    .map(({ module, fullName }) => `This test may not be skipped: ${module.relativeModuleId} > ${fullName}`);
}
