// The files of the fast tier share a few processes, so each starts by undoing what the last one changed there.
import { afterAll, vi } from "vitest";
import { answeredRpcs } from "./clients.js";
import { resetClock } from "./clock.js";
import "./environment.js";

resetClock();
vi.useRealTimers();
vi.restoreAllMocks();
vi.unstubAllEnvs();
vi.unstubAllGlobals();

answeredRpcs.clear();
// biome-ignore lint/correctness/noEmptyPattern: Vitest requires a pattern here, to see which fixtures a hook uses.
afterAll(({}, file) => {
  file.meta.answeredRpcs = [...answeredRpcs];
});
