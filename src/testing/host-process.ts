import { type ChildProcess, fork } from "node:child_process";
import type { Answer, Operations } from "./host.js";

type Result<Name extends keyof Operations> = Awaited<ReturnType<Operations[Name]>>;

/** The variables that say where PostgreSQL and temporary files are. No other setting reaches the server by itself. */
const INHERITED = ["PATH", "TMPDIR", "CONDA_PREFIX", "TENANTRY_POSTGRES_BIN"];

/**
 * Starts `host.ts` as a child process and calls it. The child keeps the test process alive only while a call is
 * pending.
 */
export class HostProcess {
  // The child gets its own process group, so that it can still clean up when a test runner kills the runner's group.
  private readonly child: ChildProcess = fork(new URL("host.js", import.meta.url), {
    detached: true,
    execArgv: [],
    env: Object.fromEntries(INHERITED.map((name) => [name, process.env[name]])),
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  private readonly ended: Promise<unknown> = new Promise((resolve) =>
    this.child.on("exit", resolve).on("error", resolve),
  );
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private lastId = 0;
  private holds = 0;

  constructor() {
    this.child.on("message", (answer: Answer) => this.waiting.get(answer.id)?.(answer));
  }

  async call<Name extends keyof Operations>(name: Name, input: Parameters<Operations[Name]>[0]): Promise<Result<Name>> {
    const id = ++this.lastId;
    const answered = new Promise<Answer>((resolve) => this.waiting.set(id, resolve));
    // A send error is ignored: it means that the host is ending, which `stopped` reports.
    this.child.send({ id, name, input }, () => {});
    const stopped = this.ended.then((): Answer => ({ id, error: "This Tenantry has stopped." }));
    const { result, error } = await this.holding(Promise.race([answered, stopped]));
    this.waiting.delete(id);
    if (error !== undefined) throw new Error(error);
    return result as Result<Name>;
  }

  async stop(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    await this.holding(this.ended);
  }

  private async holding<Value>(work: Promise<Value>): Promise<Value> {
    this.holds++;
    this.child.ref();
    this.child.channel?.unref();
    const value = await work;
    if (--this.holds === 0) this.child.unref();
    return value;
  }
}
