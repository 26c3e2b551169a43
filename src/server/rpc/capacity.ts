import type { Settings } from "../../platform/config/settings.js";
import { overloaded } from "../../platform/failure.js";
import type { CallCounts } from "../observability/call-counts.js";
import { ClientShares } from "./clients.js";
import type { Endpoint } from "./endpoint.js";

type Lane = Endpoint["lane"];

const SMALL_REQUEST_BYTES = 16_384;
const LARGE_REQUESTS_SHARE = 0.75;
/** Streams that need no credential can stay for good, so they must leave room for everything else. */
const ANONYMOUS_STREAMS_SHARE = 1 / 8;

/** How much one replica takes on. Each kind of call has its own count, so that none can crowd out another. */
export class Capacity {
  readonly inFlight: Record<Lane, number> = { checks: 0, commands: 0, streams: 0 };
  readonly byteShares: ClientShares;
  bufferedBytes = 0;
  private anonymousBytes = 0;
  private readonly most: Record<Lane, number>;

  constructor(
    private readonly settings: Settings,
    private readonly counts: CallCounts,
  ) {
    this.most = { checks: settings.maxChecks, commands: settings.maxCommands, streams: settings.maxStreams };
    // A client's share always has room for the largest request, also while that is unpacked.
    this.byteShares = new ClientShares(settings, settings.maxBufferedBytes, 3 * settings.maxMessageBytes);
  }

  /** Throws OVERLOADED past the limit. Either way, `leave` must follow. */
  enter(lane: Lane): void {
    if (++this.inFlight[lane] <= this.most[lane]) return;
    this.counts.refused(lane);
    throw overloaded(lane);
  }

  leave(lane: Lane): void {
    this.inFlight[lane]--;
  }

  /** Reserves `more` bytes for a request that already holds `held`. A quarter of the buffer is kept for small requests. */
  reserve(client: string, held: number, more: number, anonymousStream = false): boolean {
    const most = this.settings.maxBufferedBytes;
    const share = held + more > SMALL_REQUEST_BYTES ? LARGE_REQUESTS_SHARE : 1;
    const pastItsShare = anonymousStream && this.anonymousBytes + more > most * ANONYMOUS_STREAMS_SHARE;
    if (pastItsShare || this.bufferedBytes + more > most * share || !this.byteShares.take(client, more)) {
      this.counts.refused("bytes");
      return false;
    }
    this.bufferedBytes += more;
    if (anonymousStream) this.anonymousBytes += more;
    return true;
  }

  /** Counts a large request for as long as `work` keeps it in memory, which can outlast its stream. */
  holdDuring(bytes: number, work: Promise<unknown>): void {
    if (bytes <= SMALL_REQUEST_BYTES) return;
    this.bufferedBytes += bytes;
    void work.finally(() => this.release("", bytes));
  }

  release(client: string, held: number, anonymousStream = false): void {
    this.byteShares.giveBack(client, held);
    this.bufferedBytes -= held;
    if (anonymousStream) this.anonymousBytes -= held;
  }
}
