import { Code, type ConnectError } from "@connectrpc/connect";

/** Connect's own mapping of gRPC codes. The rest are 500. */
const HTTP_STATUS: Partial<Record<Code, number>> = {
  [Code.Canceled]: 499,
  [Code.InvalidArgument]: 400,
  [Code.DeadlineExceeded]: 504,
  [Code.NotFound]: 404,
  [Code.AlreadyExists]: 409,
  [Code.PermissionDenied]: 403,
  [Code.ResourceExhausted]: 429,
  [Code.FailedPrecondition]: 400,
  [Code.Aborted]: 409,
  [Code.OutOfRange]: 400,
  [Code.Unimplemented]: 501,
  [Code.Unavailable]: 503,
  [Code.Unauthenticated]: 401,
};

export function httpStatusOf(code: Code): number {
  return HTTP_STATUS[code] ?? 500;
}

/** The properties that Express, Fastify and Koa read from an error that a handler throws. */
export interface HttpStatus {
  status: number;
  statusCode: number;
  headers: Record<string, string>;
}

/** grpc-js clones an error's `metadata` and sends it as trailers. Connect's is a `Headers`, so it stands for none. */
const NO_TRAILERS = { clone: () => undefined, toHttp2Headers: () => ({}) };

/** Makes a Connect error fit to throw in an HTTP framework, or to give to a grpc-js callback, as it is. */
export function withStatus<Failure extends ConnectError>(
  error: Failure,
  status: number = httpStatusOf(error.code),
): Failure & HttpStatus {
  Object.assign(error.metadata, NO_TRAILERS);
  const headers: HttpStatus["headers"] = status === 401 ? { "www-authenticate": "Bearer" } : {};
  return Object.assign(error, { status, statusCode: status, headers });
}
