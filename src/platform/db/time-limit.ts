import type pg from "pg";
import { deadlineExceeded } from "../failure.js";
import { databaseUnavailable } from "./errors.js";
import { discard } from "./pool.js";

// A healthy database can take this long to give its first answer, so a shorter wait does not show that it is down.
const FIRST_ANSWER_MS = 50;

/** Ends a piece of database work at the caller's deadline or the server's timeout, whichever comes first. */
export class TimeLimit {
  /** Whether the database has answered at all. Until then, running out of time is its fault and not the caller's. */
  answered = false;
  /** Rejects when the time is up. */
  readonly passed: Promise<never>;
  /** When the time is up, on the clock of `performance.now()`. */
  private end: number;
  private timer: NodeJS.Timeout | undefined;
  private connection: pg.Client | undefined;

  constructor(
    private readonly callerMs: number,
    private readonly timeoutMs: number,
  ) {
    const allowedMs = Math.min(timeoutMs, callerMs);
    this.end = performance.now() + allowedMs;
    this.passed = new Promise((_, reject) => {
      this.timer = setTimeout(() => {
        this.end = 0;
        reject(this.timeUp());
        if (this.connection) discard(this.connection);
      }, allowedMs);
    });
  }

  /** Whether the timer has fired, and so cancelled whatever ran `during` it. */
  get isUp(): boolean {
    return this.end === 0;
  }

  requireTimeLeft(): number {
    const left = Math.ceil(this.end - performance.now());
    if (left < 1) throw this.timeUp();
    return left;
  }

  /** Runs `work`, and stops its query on `connection` if the time runs out. */
  async during<Result>(connection: pg.Client, work: () => Promise<Result>): Promise<Result> {
    this.requireTimeLeft();
    this.connection = connection;
    try {
      const result = await work();
      // The caller may have been told of a failure already, and then nothing may commit.
      this.requireTimeLeft();
      return result;
    } finally {
      this.connection = undefined;
    }
  }

  cancel(): void {
    clearTimeout(this.timer);
  }

  private timeUp(): Error {
    const callersFault = this.answered || this.callerMs < FIRST_ANSWER_MS;
    return callersFault && this.callerMs < this.timeoutMs ? deadlineExceeded() : databaseUnavailable();
  }
}
