import { code, table } from "../scripts/reference/markdown.js";
import type { ImportFigures } from "./import.js";
import type { ListTimes } from "./lists.js";
import type { Result } from "./measure.js";

export const NAMES = {
  account: "Tenantry, by account id",
  token: "Tenantry, by access token",
  resource: "Tenantry, on a named resource",
  small: "Tenantry, by account id, a tenth of the data",
  ceiling: "Empty grpc-js handler",
  cerbos: "Cerbos",
  betterAuth: "Better Auth",
  batches: "Tenantry, batches of 50",
  cerbosBatches: "Cerbos, batches of 50",
  paced: "Tenantry, paced",
  cerbosPaced: "Cerbos, paced",
  signIns: "Tenantry, paced, beside 20 sign-ins a second",
} as const;

export interface Findings {
  results: Map<string, Result>;
  /** Checks a second while every token is new to the replica. */
  firstSightRate: number;
  lists: ListTimes[];
  /** The server's resident memory, sampled under load. */
  soakMegabytes: number[];
  /** The most that it ever held, in the middle of a sign-in's hash included. */
  peakMegabytes: number;
  imports: ImportFigures | undefined;
}

const whole = (value: number): string => Math.round(value).toLocaleString("en");
const percent = (share: number): string => `${Math.round(share * 100)}%`;

function figuresTable(results: Map<string, Result>): string {
  return table(
    [
      "Contender",
      "Checks/s",
      "Range",
      "p50 ms",
      "p99 ms",
      "Worst p99",
      "Checks per CPU-second",
      "MB",
      "CPU: server",
      "PostgreSQL",
      "load",
    ],
    [...results].map(([name, result]) => [
      name,
      whole(result.checksPerSecond),
      result.range.map(whole).join("–"),
      result.p50Ms.toFixed(1),
      result.p99Ms.toFixed(1),
      result.worstP99Ms.toFixed(1),
      whole(result.checksPerCpuSecond),
      whole(result.megabytes),
      ...[result.serverCpu, result.postgresCpu, result.loadCpu].map(percent),
    ]),
  );
}

function atLeast(measure: string, value: number, target: number): string[] {
  return [measure, value.toFixed(2), `≥ ${target}`, value >= target ? "met" : "**missed**"];
}

function atMost(measure: string, value: number, target: number): string[] {
  return [measure, value.toFixed(value < 100 ? 2 : 0), `≤ ${target}`, value <= target ? "met" : "**missed**"];
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function targetsTable({ results, lists, soakMegabytes: soak, imports }: Findings): string {
  const rate = (name: string): number => results.get(name)?.checksPerSecond ?? Number.NaN;
  const p99 = (name: string): number => results.get(name)?.p99Ms ?? Number.NaN;
  const own = rate(NAMES.account);
  const fifth = Math.ceil(soak.length / 5);
  const rows = [
    atLeast("By account id ÷ Cerbos", own / rate(NAMES.cerbos), 1.5),
    atLeast("By account id ÷ Better Auth", own / rate(NAMES.betterAuth), 20),
    atLeast("By account id ÷ the empty handler", own / rate(NAMES.ceiling), 0.6),
    atLeast("By access token ÷ by account id", rate(NAMES.token) / own, 0.8),
    atLeast("On a named resource ÷ by account id", rate(NAMES.resource) / own, 0.8),
    atLeast("Batches ÷ Cerbos's batches", rate(NAMES.batches) / rate(NAMES.cerbosBatches), 2),
    atMost("Paced p99 ÷ Cerbos's", p99(NAMES.paced) / p99(NAMES.cerbosPaced), 1),
    atLeast("All the data ÷ a tenth of it", own / rate(NAMES.small), 0.85),
    atMost("Paced p99 beside sign-ins ÷ quiet", p99(NAMES.signIns) / p99(NAMES.paced), 3),
    atMost(
      "Slower ÷ faster of first and last page, worst list",
      Math.max(...lists.map(({ firstMs, lastMs }) => Math.max(firstMs / lastMs, lastMs / firstMs))),
      2,
    ),
  ];
  if (soak.length > 0) {
    rows.push(
      atMost("Highest memory in the long run, MB", Math.max(...soak), 250),
      atMost("Memory in its last fifth ÷ its first", mean(soak.slice(-fifth)) / mean(soak.slice(0, fifth)), 1.05),
    );
  }
  if (imports) {
    rows.push(
      atMost("Import: highest memory, MB", imports.full.peakMegabytes, 300),
      atMost("Import: time for ten times the rows ÷ time", imports.timeRatio, 12),
    );
  }
  return table(["Measure", "Result", "Target", ""], rows);
}

export function report(findings: Findings): string {
  const { results, firstSightRate, lists, imports } = findings;
  const listRows = lists.map(({ name, firstMs, lastMs }) => [code(name), firstMs.toFixed(1), lastMs.toFixed(1)]);
  const importRows = (imports ? [imports.tenth, imports.full] : []).map((run) => [
    whole(run.accounts),
    whole(run.memberships),
    run.seconds.toFixed(1),
    whole(run.peakMegabytes),
  ]);
  return [
    targetsTable(findings),
    figuresTable(results),
    `Checks a second when every access token is new to the replica: ${whole(firstSightRate)}.`,
    `Median sign-in beside the paced checks: ${whole(results.get(NAMES.signIns)?.besideP50Ms ?? 0)} ms.`,
    `The server's memory at its highest in the whole benchmark: ${whole(findings.peakMegabytes)} MB.`,
    table(["List", "First page ms", "Last page ms"], listRows),
    ...(imports ? [table(["Imported accounts", "Memberships", "Seconds", "MB"], importRows)] : []),
  ].join("\n\n");
}
