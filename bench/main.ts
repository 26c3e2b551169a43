// Runs the groups in `groups/` and prints the tables of docs/performance.md. `npm run bench -- --help` lists the options.
import { readdirSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { basename } from "node:path";
import { Argument, Command } from "commander";
import { Bench, type Group, type Options } from "./bench.js";
import { pinSelfToLoadCore } from "./processes.js";
import { type Findings, report } from "./report.js";

const FULL = { memberships: 1_000_000, sessions: 20_000, rounds: 9, seconds: 4, soakMinutes: 10 };
const QUICK = { memberships: 100_000, sessions: 2000, rounds: 3, seconds: 0.3, soakMinutes: 0.1 };

const names = readdirSync(new URL("groups", import.meta.url)).map((file) => basename(file, ".ts"));
const command = new Command("npm run bench --")
  .addArgument(new Argument("[groups...]", "the groups to run; all of them by default").choices(names))
  .option("--quick", "less data and shorter rounds, for a first impression", false)
  .option("--memberships <count>", "size of the data set, a multiple of 100 from 100,000", Number)
  .option("--sessions <count>", "live sessions, whose access tokens the checks draw from", Number)
  .option("--rounds <count>", "rounds after the warm-up", Number)
  .option("--seconds <count>", "length of each contender's turn", Number)
  .option("--soak-minutes <count>", "length of the memory run", Number)
  .option("--released <folder>", "a built checkout of the last release; by default it is built from git history")
  .option("--no-import", "leave out the import from Dify")
  .parse();
const given = command.opts<Partial<Options> & { quick: boolean; import: boolean }>();
const options: Options = { ...(given.quick ? QUICK : FULL), ...given };
const chosen = command.args.length > 0 ? command.args : names.filter((name) => given.import || name !== "import");

if (process.platform !== "linux" || process.arch !== "x64" || availableParallelism() < 2) {
  throw new Error("The benchmark needs Linux on x64, with two cores and taskset.");
}

pinSelfToLoadCore();
const bench = await Bench.open(options);
process.once("SIGINT", () => bench.close().then(() => process.exit(130)));
const findings = new Map<string, Findings>();
try {
  for (const name of chosen) {
    const started = performance.now();
    console.error(`Group ${name}`);
    try {
      const group: { default: Group } = await import(`./groups/${name}.js`);
      findings.set(name, await group.default(bench));
    } catch (error) {
      // The other groups' figures are still worth having.
      console.error(`Group ${name} failed.`, error);
      process.exitCode = 1;
    }
    await bench.endGroup();
    console.error(`Group ${name} took ${Math.round((performance.now() - started) / 1000)} s`);
  }
} finally {
  await bench.close();
}

const { memberships, rounds, seconds } = options;
console.log(
  `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}, ` +
    `PostgreSQL ${bench.postgres.version}; ${memberships.toLocaleString("en")} memberships, ${rounds} rounds of ${seconds} s.\n`,
);
console.log(report(findings));
