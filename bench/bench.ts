import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createLogger } from "../src/platform/log.js";
import { Teardown } from "../src/server/wiring/teardown.js";
import { CURRENT_CLI, releasedCli } from "./contenders/builds.js";
import { copyInstall, createInstall, type Install, serve, type Tenantry } from "./contenders/tenantry.js";
import { DataSet } from "./data.js";
import { type Entry, inRounds, type Result } from "./measure.js";
import { type Postgres, startPostgres } from "./postgres.js";
import type { Server } from "./processes.js";
import type { Findings } from "./report.js";

export interface Options {
  /** A group should then take about 20 seconds. */
  quick: boolean;
  memberships: number;
  sessions: number;
  rounds: number;
  seconds: number;
  soakMinutes: number;
  released?: string;
}

/** The default export of a file in `groups/`, whose name is the group's. */
export type Group = (bench: Bench) => Promise<Findings>;

const log = createLogger("warn", process.stderr);

/** What the groups share: one PostgreSQL, the seeded installs, and the way to measure. */
export class Bench {
  readonly data: DataSet;
  private groupTeardown = new Teardown(log);
  private readonly made = new Map<string, Promise<unknown>>();

  private constructor(
    readonly options: Options,
    /** A temporary folder. */
    readonly folder: string,
    readonly postgres: Postgres,
  ) {
    this.data = new DataSet(options.memberships);
  }

  static async open(options: Options): Promise<Bench> {
    const folder = await mkdtemp(join(tmpdir(), "tenantry-bench-"));
    return new Bench(options, folder, await startPostgres(folder));
  }

  /** Makes something costly once for all groups, such as a seeded database. */
  once<Made>(name: string, make: () => Promise<Made>): Promise<Made> {
    if (!this.made.has(name)) this.made.set(name, make());
    return this.made.get(name) as Promise<Made>;
  }

  /** Stops the server when the group ends. */
  keep<Started extends Pick<Server, "stop">>(server: Started): Started {
    this.groupTeardown.add(server.stop);
    return server;
  }

  /** A new replica of the install that all groups share. A group may add rows there, but must change none. */
  async tenantry(env: Record<string, string> = {}, cores?: string): Promise<Tenantry> {
    return await this.serve(await this.once("tenantry", () => this.install()), env, cores);
  }

  /** The last release, on a database of its own with the same data. */
  async released(): Promise<Tenantry> {
    return await this.serve(
      await this.once("released", () => this.seed(releasedCli(this.options.released), this.data)),
    );
  }

  /** A seeded install of the group's own, to change as it likes. */
  async install(data: DataSet = this.data): Promise<Install> {
    const original = await this.once(`${data.memberships} memberships`, () => this.seed(CURRENT_CLI, data));
    return await copyInstall(this.postgres.url, original);
  }

  async serve(install: Install, env: Record<string, string> = {}, cores?: string): Promise<Tenantry> {
    return this.keep(await serve(install, env, cores));
  }

  /** Gives each entry a turn in every round. The results have the entries' keys. */
  compare<Key extends string>(entries: Record<Key, Entry>): Promise<Record<Key, Result>> {
    return inRounds(entries, this.options, this.postgres.pid);
  }

  private seed(cli: string, data: DataSet): Promise<Install> {
    return createInstall(cli, this.postgres.url, data, this.options.sessions);
  }

  async endGroup(): Promise<void> {
    await this.groupTeardown.run();
    this.groupTeardown = new Teardown(log);
  }

  async close(): Promise<void> {
    await this.endGroup();
    await this.postgres.close();
    await rm(this.folder, { recursive: true, force: true });
  }
}
