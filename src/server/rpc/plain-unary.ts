// The Connect protocol's usual call: one uncompressed message each way. Connect's own handler costs more than a
// check does, so it gets only the rest: streams, compression, gRPC-Web, and headers that it would refuse.
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import { create, toBinary, toJson, toJsonString } from "@bufbuild/protobuf";
import { base64Encode } from "@bufbuild/protobuf/wire";
import { ConnectError } from "@connectrpc/connect";
import type { Wire } from "../../core/calls/call.js";
import { codeName, httpStatusOf } from "../../platform/failure.js";
import { callerGone } from "../../platform/http/connections.js";
import { decodeBinary, decodeJson, messageTooLarge } from "./decode.js";
import { encodeBinary } from "./encode.js";
import type { Endpoint } from "./endpoint.js";
import type { Pipeline } from "./pipeline.js";
import { withBody } from "./read-body.js";

const JSON_TYPE = "application/json";
const PROTO_TYPE = "application/proto";
const UNARY_TYPE = /^application\/(json(; ?charset=utf-?8)?|proto)$/i;
const TIMEOUT = /^\d{1,9}$/;

/** What the pipeline sees of a call that is one HTTP request and one response. */
export class HttpWire implements Wire {
  readonly peerAddress: string;
  private gone: AbortSignal | undefined;

  constructor(
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
    readonly deadline: number = Number.POSITIVE_INFINITY,
  ) {
    this.peerAddress = request.socket.remoteAddress ?? "";
  }

  get signal(): AbortSignal {
    this.gone ??= callerGone(this.request, this.response);
    return this.gone;
  }

  get setCookie(): (cookie: string) => void {
    return (cookie) => this.response.appendHeader("set-cookie", cookie);
  }

  header(name: string): string | undefined {
    return this.request.headers[name]?.toString();
  }
}

export function isPlainUnary({ headers }: IncomingMessage): boolean {
  const timeout = headers["connect-timeout-ms"];
  return (
    UNARY_TYPE.test(headers["content-type"] ?? "") &&
    headers["content-encoding"] === undefined &&
    (timeout === undefined || TIMEOUT.test(String(timeout)))
  );
}

export function servePlainUnary(
  pipeline: Pipeline,
  endpoint: Endpoint,
  maxBytes: number,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { input, output } = endpoint.method;
  const { "content-type": type, "connect-timeout-ms": timeout } = request.headers;
  const binary = type?.toLowerCase() === PROTO_TYPE;
  const limit = { bytes: maxBytes, refusal: () => messageTooLarge(maxBytes) };
  return withBody(request, response, pipeline.capacity, limit, (body) => {
    const wire = new HttpWire(request, response, timeout === undefined ? undefined : Date.now() + Number(timeout));
    const answered = pipeline.unary(endpoint, wire, () => {
      if (body instanceof Error) throw body;
      return (binary ? decodeBinary : decodeJson)(input, body);
    });
    return answered.then(
      (reply) => {
        if (binary) send(response, 200, PROTO_TYPE, encodeBinary(output, reply));
        else send(response, 200, JSON_TYPE, toJsonString(output, create(output, reply)));
      },
      (thrown: unknown) => {
        const error = ConnectError.from(thrown);
        for (const [name, value] of error.metadata) response.setHeader(name, value);
        send(response, httpStatusOf(error.code), JSON_TYPE, errorJson(error));
      },
    );
  });
}

/** https://connectrpc.com/docs/protocol#error-end-stream */
function errorJson(error: ConnectError): string {
  const details = error.details.flatMap((detail) => {
    if (!("desc" in detail)) return [];
    const { desc } = detail;
    const message = create(desc, detail.value);
    return {
      type: desc.typeName,
      debug: toJson(desc, message),
      value: base64Encode(toBinary(desc, message), "std_raw"),
    };
  });
  return JSON.stringify({ code: codeName(error.code), message: error.rawMessage, details });
}

function send(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  const headers: OutgoingHttpHeaders = {
    "cache-control": "no-store",
    "content-type": type,
    "content-length": Buffer.byteLength(body),
  };
  response.writeHead(status, headers).end(body);
}
