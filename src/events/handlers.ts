import type { EventService } from "../../gen/tenantry/v1/event_service_pb.js";
import type { Handlers } from "../rpc/handler.js";
import { listEvents } from "./list-events.js";
import { watchEvents } from "./watch-events.js";

export const eventHandlers: Handlers<typeof EventService> = {
  listEvents,
  watchEvents,
};
