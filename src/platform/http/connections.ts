import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";

/** Node runs every pipelined request that it has read, and holds each answer until its turn. */
const MOST_UNANSWERED = 16;
const SWEEP_MS = 500;

interface Connection {
  unanswered: Set<ServerResponse>;
  /** How long the connection's output has waited without the caller reading it. */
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
      // A streaming response has already sent its headers, so `connection: close` cannot be added to them.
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

  // This is not inside `admit`, where the listeners would keep the first request in memory as long as the socket lives.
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

const unanswered = new WeakMap<Socket, (() => void)[]>();

function unansweredOn(socket: Socket): (() => void)[] {
  const known = unanswered.get(socket);
  if (known) return known;
  const calls: (() => void)[] = [];
  unanswered.set(socket, calls);
  socket.once("close", () => {
    for (const gone of calls.splice(0)) gone();
  });
  return calls;
}

/** Calls back once nobody can receive any more of the response: it is complete, or its connection has closed. */
export function whenGone(request: IncomingMessage, response: ServerResponse, gone: () => void): void {
  if (response.closed || request.socket.closed) {
    gone();
    return;
  }
  // Node 20 never closes a pipelined response that is still waiting for its turn, so the socket is watched too.
  const calls = unansweredOn(request.socket);
  calls.push(gone);
  response.on("close", () => {
    const place = calls.indexOf(gone);
    if (place >= 0) calls.splice(place, 1)[0]?.();
  });
}

/**
 * Returns an AbortSignal that aborts when `whenGone` would call back. Make one only when it is needed, since aborting a
 * signal costs as much as a whole permission check.
 */
export function callerGone(request: IncomingMessage, response: ServerResponse): AbortSignal {
  const gone = new AbortController();
  whenGone(request, response, () => gone.abort());
  return gone.signal;
}
