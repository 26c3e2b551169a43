// The keeper is a small process that runs one data folder's PostgreSQL for as long as anyone holds a lease.
// The database belongs to no server or CLI command, so they can start, end and be killed in any order.
import { once } from "node:events";
import { Socket } from "node:net";
import { join } from "node:path";
import { prepareBinaries } from "./binaries.js";
import { databaseUrl, initializeCluster } from "./cluster.js";
import { takeLock } from "./lock.js";
import { type EmbeddedOptions, explainFailure, type KeeperAnswer, LEASE_FD } from "./open.js";
import { chooseSystemUser } from "./program.js";
import { ensureDatabase, startPostgres } from "./start.js";

/** The keeper's side of the leases: who still needs the database. */
class LeaseTable {
  private readonly holders = new Set<Socket>();
  private readonly ending = new AbortController();
  private answer: KeeperAnswer | undefined;

  /** Aborted when the last holder has left, or by `end`. */
  readonly ended: AbortSignal = this.ending.signal;

  get answered(): boolean {
    return this.answer !== undefined;
  }

  add(socket: Socket): void {
    socket.on("error", () => this.remove(socket));
    // A latecomer hears nothing until this process exits, and then starts a keeper of its own.
    if (this.ended.aborted) return;
    this.holders.add(socket);
    socket.on("end", () => this.remove(socket)).resume();
    this.tell(socket);
  }

  /** Sends the answer to every holder, present and future. */
  announce(answer: KeeperAnswer): void {
    this.answer = answer;
    for (const socket of this.holders) this.tell(socket);
  }

  end(): void {
    this.ending.abort();
  }

  private tell(socket: Socket): void {
    if (this.answer) socket.write(`${JSON.stringify(this.answer)}\n`);
  }

  private remove(socket: Socket): void {
    if (!this.holders.delete(socket)) return;
    // The last holder's socket stays open until this process exits: that is how close() waits for the shutdown.
    if (this.holders.size === 0) this.end();
    else socket.destroy();
  }
}

async function keep(home: string, { settings = {}, ...choice }: EmbeddedOptions, leases: LeaseTable): Promise<void> {
  const data = join(home, "data");
  const user = await chooseSystemUser(data);
  const { bin, major, description, release } = await prepareBinaries(home, user, choice);
  let postgres: Awaited<ReturnType<typeof startPostgres>> | undefined;
  try {
    const parts = { home, data, bin, major, user };
    const cluster = { ...parts, password: await initializeCluster(parts, leases.ended) };
    postgres = await startPostgres(cluster, settings, leases.ended);
    await ensureDatabase(cluster, postgres.port);
    leases.announce({ url: databaseUrl(cluster, postgres.port), description });
    // After a crash, PostgreSQL is restarted on the same port, where the lease holders' pools find it again.
    while (!(await postgres.exited).ok && !leases.ended.aborted) {
      postgres = await startPostgres(cluster, settings, leases.ended, postgres.port);
    }
  } finally {
    await postgres?.stop();
    await release();
  }
}

async function main(home: string, options: EmbeddedOptions): Promise<void> {
  const leases = new LeaseTable();
  const ended = once(leases.ended, "abort");
  leases.add(new Socket({ fd: LEASE_FD, allowHalfOpen: true }));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => leases.end());

  let unlock: (() => Promise<void>) | undefined;
  try {
    unlock = await takeLock(home, (socket) => leases.add(socket));
    if (unlock) await keep(home, options, leases);
  } catch (error) {
    // Holders that already have an address will not leave over an error, so they are not waited for.
    if (!leases.answered) {
      leases.announce({ error: explainFailure(home, error).message });
      await ended;
    }
  }
  leases.end();
  await unlock?.();
}

const [home, options] = process.argv.slice(2);
if (home === undefined || options === undefined) throw new Error("Usage: keeper <folder> <options as JSON>");
await main(home, JSON.parse(options));
process.exit();
