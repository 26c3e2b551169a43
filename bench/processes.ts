import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const SERVER_CORE = "0";
const LOAD_CORE = "1";
export const BOTH_CORES = `${SERVER_CORE},${LOAD_CORE}`;
const TICKS_PER_SECOND = Number(execFileSync("getconf", ["CLK_TCK"]));

export interface Server {
  pid: number;
  address: string;
  stop(): Promise<void>;
}

const children = new Set<ChildProcess>();
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
});

/** PostgreSQL is started afterwards, and inherits the core. */
export function pinSelfToLoadCore(): void {
  execFileSync("taskset", ["--all-tasks", "--cpu-list", "--pid", LOAD_CORE, String(process.pid)]);
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function answers(port: number): Promise<boolean> {
  const socket = connect(port, "127.0.0.1");
  const open = await once(socket, "connect").catch(() => undefined);
  socket.destroy();
  return open !== undefined;
}

/** Starts a server on its core, with no environment but `env`, and waits until its ports answer. The first is its address. */
export async function startPinned(
  command: string[],
  ports: number[],
  env: Record<string, string> = {},
  cores: string = SERVER_CORE,
  cwd?: string,
): Promise<Server> {
  const child = spawn("taskset", ["--cpu-list", cores, ...command], {
    env: { PATH: process.env.PATH, NODE_ENV: "production", ...env },
    cwd,
    stdio: ["ignore", "ignore", "pipe"],
  });
  children.add(child);
  const exited = once(child, "exit");
  let errors = "";
  child.stderr.on("data", (text) => {
    errors = (errors + text).slice(-2000);
  });
  for (let attempt = 0; attempt < 1200 && child.exitCode === null && child.pid; attempt++) {
    if (!(await Promise.all(ports.map(answers))).includes(false)) {
      const stop = async (): Promise<void> => {
        child.kill();
        await exited;
      };
      return { pid: child.pid, address: `127.0.0.1:${ports[0]}`, stop };
    }
    await sleep(100);
  }
  throw new Error(`${command.join(" ")} did not start: ${errors}`);
}

function readProc(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

export function childrenOf(pid: number): number[] {
  return readProc(pid, `task/${pid}/children`).split(" ").filter(Boolean).map(Number);
}

/** CPU time of a process with all its children, living and ended. */
export function cpuSeconds(pid: number, withChildren = true): number {
  const times =
    readProc(pid, "stat")
      .split(") ")
      .at(-1)
      ?.split(" ")
      .slice(11, withChildren ? 15 : 13) ?? [];
  const living = withChildren ? childrenOf(pid) : [];
  return (
    times.reduce((sum, ticks) => sum + Number(ticks), 0) / TICKS_PER_SECOND +
    living.reduce((sum, child) => sum + cpuSeconds(child), 0)
  );
}

/** `VmRSS` is the memory now, and `VmHWM` the most so far. */
export function residentMegabytes(pid: number, figure: "VmRSS" | "VmHWM" = "VmRSS"): number {
  return (Number(new RegExp(`${figure}:\\s*(\\d+)`).exec(readProc(pid, "status"))?.[1]) * 1024) / 1e6;
}
