import type { Logger } from "pino";
import { type Finding, failed, logFindings } from "../finding.js";
import { Loop, withTimeout } from "../timers.js";
import { connectTimeoutOf, parseRedisUrl } from "./address.js";
import { checkRedisRights, explainRedisFailure } from "./check-redis.js";
import { createClient, PausableCluster, type RedisClient } from "./clients.js";

const HEARTBEAT_MS = 500;
const RIGHTS_MS = 60_000;

/** The two connections to Redis, and a heartbeat that finds a silent one before a call has to. */
export class RedisLink {
  readonly commands: RedisClient;
  readonly subscriber: RedisClient;
  /** Whether Redis is reachable. This is undefined until the first answer or error. */
  up: boolean | undefined;
  private readonly connectTimeoutMs: number;
  private readonly heartbeat: Loop;
  private readonly known: Promise<void>;
  private markKnown: () => void = () => {};
  private lastError: unknown;
  private rights = { due: 0, message: "" };

  constructor(
    url: string,
    private readonly log: Logger,
  ) {
    const address = parseRedisUrl(url);
    if (!address) throw new Error("The Redis URL did not come through the settings.");
    this.connectTimeoutMs = connectTimeoutOf(address);
    this.known = new Promise((resolve) => {
      this.markKnown = resolve;
    });
    this.commands = createClient(url, address);
    this.subscriber = createClient(url, address);
    this.heartbeat = new Loop("redis", HEARTBEAT_MS, log, () => this.beat().then(() => false));
    this.commands.on("ready", () => this.heartbeat.wake());
    this.commands.on("error", (error: unknown) => this.report(false, error));
    // A TLS port hangs up on a plain client, and that raises no error.
    if (address.topology === "single") this.commands.on("close", () => this.up ?? this.report(false));
    this.subscriber.on("error", () => {});
  }

  /** Waits briefly for the connection, so that the first calls' rate limits are counted in Redis too. */
  async settle(): Promise<void> {
    await withTimeout(this.connectTimeoutMs, this.known);
  }

  /** Reports the state of the connection for `tenantry doctor`. */
  async check(): Promise<Finding> {
    await this.settle();
    if (!this.up) return failed("Redis", explainRedisFailure(this.lastError));
    if (this.subscriber.status !== "ready") {
      await withTimeout(this.connectTimeoutMs, new Promise((ready) => this.subscriber.once("ready", ready)));
    }
    return await checkRedisRights(this.commands, this.subscriber);
  }

  async close(): Promise<void> {
    await this.heartbeat.stop();
    this.commands.disconnect();
    this.subscriber.disconnect();
  }

  private async beat(): Promise<void> {
    const { commands, subscriber } = this;
    subscriber.ping().catch(() => {});
    if (commands.status !== "ready") return this.up ? this.report(false) : undefined;
    try {
      await (commands instanceof PausableCluster ? commands.pingMasters() : commands.ping());
      this.report(true);
      await this.watchRights();
    } catch (error) {
      this.report(false, error);
    }
  }

  /**
   * Logs a warning if Redis denies a command that Tenantry needs. Rate limits fall back to PostgreSQL silently, so a
   * denied script would otherwise go unnoticed.
   */
  private async watchRights(): Promise<void> {
    if (Date.now() < this.rights.due || this.subscriber.status !== "ready") return;
    const finding = await checkRedisRights(this.commands, this.subscriber);
    if (finding.message !== this.rights.message) logFindings(this.log, [finding]);
    this.rights = { due: Date.now() + RIGHTS_MS, message: finding.message };
  }

  private report(up: boolean, error?: unknown): void {
    if (this.commands instanceof PausableCluster) this.commands.paused = !up;
    if (up && this.up === false) this.log.info("Redis is back");
    if (!up && this.up !== false) {
      this.lastError = error;
      this.log.warn(
        { cause: explainRedisFailure(error) },
        "Redis is out of reach; rate limits are counted in PostgreSQL meanwhile",
      );
    }
    this.up = up;
    this.markKnown();
  }
}
