import { setFlagsFromString } from "node:v8";

/** Fits V8's collector to a server whose objects all die within milliseconds. It changes no behaviour. */
export function tuneEngine(): void {
  // After one burst in which calls outlive a collection, V8 would allocate their objects in the old generation for good.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // So little survives a young collection that waking helper threads costs more than the work.
  setFlagsFromString("--no-parallel-scavenge");
  setFlagsFromString("--no-concurrent-array-buffer-sweeping");
}
