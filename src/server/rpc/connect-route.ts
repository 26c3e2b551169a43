import type { IncomingMessage, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import type { DescMessage, DescMethod, DescMethodServerStreaming, DescMethodUnary, Message } from "@bufbuild/protobuf";
import { createConnectRouter, createContextKey, createContextValues, type HandlerContext } from "@connectrpc/connect";
import {
  compressionGzip,
  universalRequestFromNodeRequest,
  universalResponseToNodeResponse,
} from "@connectrpc/connect-node";
import type { Wire } from "../../core/calls/call.js";
import { callerGone } from "../../platform/http/connections.js";
import { type HttpRoute, sendText } from "../../platform/http/route.js";
import { type Decode, decodeBinary, decodeJson, malformedMessage, messageTooLarge, timeoutMsOf } from "./decode.js";
import type { Endpoint } from "./endpoint.js";
import type { Pipeline } from "./pipeline.js";
import { isPlainUnary, servePlainUnary } from "./plain-unary.js";
import { isGzip, type Unpack, withBody } from "./read-body.js";

interface Received {
  peerAddress: string;
  decode: Decode;
}

const RECEIVED = createContextKey<Received | undefined>(undefined);
const ENVELOPE_BYTES = 5;
const TIMEOUT_HEADERS = ["connect-timeout-ms", "grpc-timeout"] as const;

// gRPC-Web in base64, which is the default of the grpc-web JavaScript client and its only way to read a stream.
const TEXT_TYPE = /^application\/grpc-web-text(\+proto)?\s*(;|$)/i;

/** The length of `bytes` bytes in base64, with room for the extra padding of a frame that is sent in pieces. */
function textLength(bytes: number): number {
  return 4 * Math.ceil(bytes / 3) + 8;
}

/** A sender pads each piece that it flushes, and Node's decoder stops at the first padding. Empty if not base64. */
function fromText(body: Buffer): Buffer {
  const text = body.toString("latin1").replace(/\r?\n/g, "");
  if (/[^A-Za-z0-9+/=]/.test(text)) return Buffer.alloc(0);
  const bytes = Buffer.alloc(text.length);
  let length = 0;
  for (const [piece] of text.matchAll(/[^=]+/g)) length += bytes.write(piece, length, "base64");
  return bytes.subarray(0, length);
}

async function* toText(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  for await (const chunk of chunks) yield Buffer.from(Buffer.from(chunk).toString("base64"));
}

function wireOf(context: HandlerContext): [Wire, Decode] {
  const received = context.values.get(RECEIVED);
  if (!received) throw new Error("The request did not come through its route.");
  const wire: Wire = {
    deadline: Date.now() + (context.timeoutMs() ?? Number.POSITIVE_INFINITY),
    peerAddress: received.peerAddress,
    signal: context.signal,
    header: (name) => context.requestHeader.get(name) ?? undefined,
    setCookie: (cookie) => context.responseHeader.append("set-cookie", cookie),
  };
  return [wire, received.decode];
}

/** The one message in the body of a stream or of a gRPC-Web call. */
async function unwrap(schema: DescMessage, body: Buffer, unpack: Unpack | undefined): Promise<Buffer | Error> {
  const message = body.subarray(ENVELOPE_BYTES);
  if (body.length < ENVELOPE_BYTES || body.readUInt32BE(1) !== message.length) return malformedMessage(schema);
  if (body[0] === 0) return message;
  return body[0] === 1 && unpack ? await unpack(message) : malformedMessage(schema);
}

function contentTypesOf({ methodKind }: DescMethod): string {
  const connect =
    methodKind === "unary"
      ? "application/json, application/proto"
      : "application/connect+json, application/connect+proto";
  return `Set content-type to one of ${connect}, application/grpc-web and application/grpc-web-text. gRPC itself is served on the gRPC port.`;
}

/**
 * Connect throws a failed write into the handler as if it were the handler's fault, and can wait forever for a closed
 * socket to drain. So it only gets to read the body, and the handler is ended here when the caller has gone.
 */
function endedBy(gone: AbortSignal, body: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const chunks = body[Symbol.asyncIterator]();
  const end = (): void => void chunks.return?.().catch(() => {});
  if (gone.aborted) end();
  else gone.addEventListener("abort", end, { once: true });
  return { [Symbol.asyncIterator]: () => ({ next: () => chunks.next() }) };
}

/**
 * Serves an endpoint as Connect and gRPC-Web. Connect reports an unparsable message as INTERNAL and an oversized
 * one without details, so it is handed an empty message, and the pipeline decodes the real one as on the gRPC port.
 */
export function connectRoute(pipeline: Pipeline, endpoint: Endpoint, maxBytes: number): HttpRoute {
  const { method } = endpoint;
  // Answers are never compressed: they hold secrets beside text that a caller chose, which their size would give away.
  const compression = { acceptCompression: [compressionGzip], compressMinBytes: Number.POSITIVE_INFINITY };
  const router = createConnectRouter({ grpc: false, ...compression });
  if (method.methodKind === "unary") {
    router.rpc(method as DescMethodUnary, (_, context) => pipeline.unary(endpoint, ...wireOf(context)));
  } else {
    router.rpc(method as DescMethodServerStreaming, (_, context) => pipeline.stream(endpoint, ...wireOf(context)));
  }
  const [handler] = router.handlers;
  if (!handler) throw new Error(`Connect cannot serve ${method}.`);

  return {
    path: endpoint.path,
    methods: ["POST"],
    async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
      if (method.methodKind === "unary" && isPlainUnary(request)) {
        return await servePlainUnary(pipeline, endpoint, maxBytes, request, response);
      }
      const contentType = request.headers["content-type"] ?? "";
      const json = /^[^;]*json/i.test(contentType);
      const enveloped = /^application\/(grpc-web|connect)/i.test(contentType);
      const gone = callerGone(request, response);
      const text = TEXT_TYPE.test(contentType);
      const bytes = maxBytes + (enveloped ? ENVELOPE_BYTES : 0);
      const limit = { bytes: text ? textLength(bytes) : bytes, refusal: () => messageTooLarge(maxBytes) };
      const packed = isGzip(request.headers["connect-content-encoding"] ?? request.headers["grpc-encoding"]);
      const reply = await withBody(request, response, pipeline.capacity, limit, async (body, unpack) => {
        const message =
          enveloped && !(body instanceof Error)
            ? await unwrap(method.input, text ? fromText(body) : body, packed ? unpack : undefined)
            : body;
        function decode(): Message {
          if (message instanceof Error) throw message;
          if (message.length > maxBytes) throw messageTooLarge(maxBytes);
          return (json ? decodeJson : decodeBinary)(method.input, message);
        }
        const values = createContextValues().set(RECEIVED, { peerAddress: request.socket.remoteAddress ?? "", decode });
        const empty = Buffer.from(json ? "{}" : "");
        const universal = universalRequestFromNodeRequest(request, response, undefined, values);
        universal.header.delete("content-length");
        if (isGzip(request.headers["content-encoding"])) universal.header.delete("content-encoding");
        if (text) universal.header.set("content-type", "application/grpc-web+proto");
        for (const name of TIMEOUT_HEADERS) {
          if (timeoutMsOf(universal.header.get(name) ?? "", name) === Infinity) universal.header.delete(name);
        }
        return handler({
          ...universal,
          signal: gone,
          body: Readable.from([enveloped ? Buffer.of(0, 0, 0, 0, empty.length, ...empty) : empty]),
        });
      });
      if (reply.status === 415) return sendText(response, 415, contentTypesOf(method));
      response.setHeader("cache-control", "no-store");
      if (reply.body) reply.body = endedBy(gone, reply.body);
      if (text) {
        reply.header?.set("content-type", "application/grpc-web-text+proto");
        reply.header?.delete("content-length");
        reply.body &&= toText(reply.body);
      }
      await universalResponseToNodeResponse(reply, response);
    },
  };
}
