import type { DescMessage, DescMethod, DescService, MessageInitShape, MessageShape } from "@bufbuild/protobuf";
import type { App } from "../app.js";
import type { Call } from "./call.js";

/** A response as a plain object. */
export type Reply<Schema extends DescMessage> = MessageInitShape<Schema>;

type Handler<Method extends DescMethod> = (
  app: App,
  call: Call,
  request: MessageShape<Method["input"]>,
) => Method extends { methodKind: "unary" } ? Promise<Reply<Method["output"]>> : AsyncIterable<Reply<Method["output"]>>;

/** A feature's share of a service. The request has passed access and validation, and is normalised. */
export type Handlers<Service extends DescService> = {
  [Name in keyof Service["method"]]?: Handler<Service["method"][Name]>;
};

export interface Implementation {
  service: DescService;
  handlers: Readonly<Record<string, unknown>>;
}

export function implement<Service extends DescService>(service: Service, handlers: Handlers<Service>): Implementation {
  return { service, handlers };
}
