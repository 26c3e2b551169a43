import { ActorType, type Event } from "../../../../gen/tenantry/v1/event_pb.js";
import { admin } from "../api.js";

export interface NamedEvent extends Event {
  /** Present names by id. What is gone, or could not be looked up, is missing and shows as its id. */
  names: Map<string, string | undefined>;
}

async function accountName(accountId: string): Promise<string | undefined> {
  return (await admin.getAccount({ accountId })).account?.name;
}

async function workspaceName(id: string): Promise<string | undefined> {
  return (await admin.searchTenants({ query: id })).tenants.find(({ tenant }) => tenant?.id === id)?.tenant?.name;
}

/** Events hold ids only. Each distinct one on the page is looked up once. */
export async function withNames(events: Event[]): Promise<NamedEvent[]> {
  const lookups = new Map<string, (id: string) => Promise<string | undefined>>();
  for (const { actor, targetType, targetId, tenantId } of events) {
    if (actor?.type === ActorType.ACCOUNT) lookups.set(actor.id, accountName);
    if (targetType === "account" && targetId) lookups.set(targetId, accountName);
    if (tenantId) lookups.set(tenantId, workspaceName);
  }
  const names: NamedEvent["names"] = new Map();
  await Promise.allSettled([...lookups].map(async ([id, lookUp]) => names.set(id, await lookUp(id))));
  return events.map((event) => ({ ...event, names }));
}
