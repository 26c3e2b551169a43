import type { Logger } from "pino";

/** Runs a job again and again, never twice at once. A failure is logged, and the next round comes as usual. */
export class Loop {
  private stopped = false;
  private woken = false;
  private interrupt: (() => void) | undefined;
  private readonly finished: Promise<void>;

  /** `job` returns true when it has more to do at once. */
  constructor(name: string, pauseMs: number, log: Logger, job: () => Promise<boolean>) {
    this.finished = this.run(pauseMs, () =>
      job().catch((error: unknown) => {
        log.warn({ err: error, job: name }, "a background job failed and will run again");
        return false;
      }),
    );
  }

  wake(): void {
    this.woken = true;
    this.interrupt?.();
  }

  /** Waits for the round under way. */
  stop(): Promise<void> {
    this.stopped = true;
    this.wake();
    return this.finished;
  }

  private async run(pauseMs: number, round: () => Promise<boolean>): Promise<void> {
    while (!this.stopped) {
      this.woken = false;
      if ((await round()) || this.woken) continue;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, pauseMs);
        this.interrupt = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  }
}

/** Returns the result of `work`, or undefined if the time runs out first. The work itself is not cancelled. */
export async function withTimeout<Result>(milliseconds: number, work: Promise<Result>): Promise<Result | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), Math.max(milliseconds, 0));
  });
  try {
    return await Promise.race([work, timeUp]);
  } finally {
    clearTimeout(timer);
  }
}
