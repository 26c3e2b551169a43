import type { ServerResponse } from "node:http";
import type { Socket } from "node:net";

/** Node runs every pipelined request that it has read, and holds each answer until its turn. */
const MOST_UNANSWERED = 16;
const SWEEP_MS = 500;

interface Connection {
  unanswered: Set<ServerResponse>;
  /** For how long output has waited without the caller taking it. */
  stalledMs: number;
}

/** Bounds what HTTP callers can leave waiting: how many answers, and for how long. */
export class Connections {
  private readonly open = new Map<Socket, Connection>();
  private readonly sweeper = setInterval(() => this.sweep(), SWEEP_MS).unref();
  private draining = false;

  constructor(private readonly sendTimeoutMs: number) {}

  /** Returns false, and closes the connection, if it has too many requests waiting. */
  admit(socket: Socket, response: ServerResponse): boolean {
    const { unanswered } = this.open.get(socket) ?? this.track(socket);
    if (unanswered.size >= MOST_UNANSWERED) {
      socket.destroy();
      return false;
    }
    unanswered.add(response);
    response.once("close", () => {
      unanswered.delete(response);
      // A stream has sent its headers before it can be told to close its connection.
      if (this.draining && unanswered.size === 0) socket.end();
    });
    if (this.draining) response.setHeader("connection", "close");
    return true;
  }

  /** Whether a response has begun, so that nothing else may be written to the socket. */
  isAnswering(socket: Socket): boolean {
    const [first] = this.open.get(socket)?.unanswered ?? [];
    return first?.headersSent === true;
  }

  /** Has each connection close after its last answer. */
  drain(): void {
    this.draining = true;
    for (const { unanswered } of this.open.values()) {
      const last = [...unanswered].at(-1);
      if (last && !last.headersSent) last.setHeader("connection", "close");
    }
  }

  stop(): void {
    clearInterval(this.sweeper);
  }

  // Apart from `admit`, since a listener made there would keep that request for as long as the socket lives.
  private track(socket: Socket): Connection {
    const connection: Connection = { unanswered: new Set(), stalledMs: 0 };
    this.open.set(socket, connection);
    socket.once("close", () => this.open.delete(socket));
    socket.on("drain", () => {
      connection.stalledMs = 0;
    });
    return connection;
  }

  private sweep(): void {
    for (const [socket, connection] of this.open) {
      connection.stalledMs = socket.writableLength > 0 ? connection.stalledMs + SWEEP_MS : 0;
      if (connection.stalledMs > this.sendTimeoutMs) socket.destroy();
    }
  }
}
