export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const realNow = Date.now;
const listeners = new Set();
let offset = 0;

// The server reads the time only from Date, so shifting Date moves it, while timers run as usual.
Date.now = () => realNow() + offset;
globalThis.Date = new Proxy(Date, {
  construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [Date.now()], newTarget),
});

/** Moves every in-process server ahead, for the rest of this test file. Access tokens last a day. */
export async function advanceClock(milliseconds) {
  offset += milliseconds;
  for (const listener of listeners) await listener(milliseconds);
}

export function onClockAdvance(listener) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function resetClock() {
  offset = 0;
  listeners.clear();
}
