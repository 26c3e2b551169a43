import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";

function read(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** Converts a control group's quota to a number of cores. A group without a quota has `max` or -1 as its value. */
function coresOf(quota: string | undefined, period: string | undefined): number {
  const cores = Number(quota) / Number(period);
  return cores > 0 ? cores : Number.POSITIVE_INFINITY;
}

/** The lowest CPU quota of this process's control group and of those above it. */
export function cpuQuota(root = "/"): number {
  const mount = join(root, "sys/fs/cgroup");
  const own = /^0::(.*)$/m.exec(read(join(root, "proc/self/cgroup")))?.[1]?.split("/") ?? [""];
  const quotas = own.map((_, place) => {
    const [quota, period] = read(join(mount, ...own.slice(0, place + 1), "cpu.max")).split(" ");
    return coresOf(quota, period);
  });
  const version1 = coresOf(read(join(mount, "cpu/cpu.cfs_quota_us")), read(join(mount, "cpu/cpu.cfs_period_us")));
  return Math.min(version1, ...quotas);
}

/**
 * Returns the number of cores that this process may use. Node 20 ignores CPU quotas, so they are read here. The number
 * is rounded down, since a process that exceeds its quota is paused for the rest of the period.
 */
export function usableCores(): number {
  return Math.max(1, Math.floor(Math.min(availableParallelism(), cpuQuota())));
}
