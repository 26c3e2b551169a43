import type { SearchEventsRequest, SearchEventsResponseSchema } from "../../gen/tenantry/v1/admin_service_pb.js";
import type { App } from "../app.js";
import { pageOfEvents } from "../events/list-events.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";

/** The workspace is not looked up: its events outlive it. */
export function searchEvents(
  app: App,
  call: Call,
  request: SearchEventsRequest,
): Promise<Reply<typeof SearchEventsResponseSchema>> {
  return app.db.transaction(call, (tx) => pageOfEvents(tx, request.tenantId, request));
}
