// The files of the fast tier share a few processes, so each starts by undoing what the last one changed there.
import { vi } from "vitest";
import { resetClock } from "./clock.js";
import "./environment.js";

resetClock();
vi.useRealTimers();
vi.restoreAllMocks();
vi.unstubAllEnvs();
vi.unstubAllGlobals();
