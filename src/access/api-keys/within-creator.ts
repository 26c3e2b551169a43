import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import type { Call } from "../../core/calls/call.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import { allows, decide, knowsOfResource } from "../../policy/decide.js";
import { type Facts, onlyFacts } from "../../policy/facts.js";
import { readManyFacts } from "../../policy/facts-query.js";
import { inheritedFrom, lastingUntil } from "../../policy/passing-on.js";
import type { ResourcePermission } from "../../policy/permissions.js";
import { OWNER } from "../../policy/roles.js";
import type { AccessContext } from "../context.js";

export type ListedResource = { type: string; id: string };

export interface WantedKey {
  permissions: ResourcePermission[];
  resources: ListedResource[];
  expiresAt: Date | null;
}

/** Refuses a key that would pass a check which its creator fails, or will fail before it expires. The workspace is locked. */
export async function requireWithinCreator(
  app: AccessContext,
  tx: Transaction,
  call: Call,
  { permissions, resources, expiresAt }: WantedKey,
): Promise<void> {
  const creator = { accountId: call.account.id, tenantId: call.tenantId };
  const queries = [creator, ...resources.map((resource) => ({ ...creator, resource }))];
  const all = await readManyFacts(app.settings, tx, queries);
  const own = onlyFacts(all);

  const lacked = permissions.find((permission) => decide(permission, own) !== DecisionReason.ALLOWED);
  if (lacked) throw failure("ROLE_TOO_HIGH", `A key cannot hold ${lacked.name}, which its creator lacks.`);
  if (resources.length === 0 && own.role !== OWNER) {
    throw failure("OWNER_REQUIRED", "Only the owner can make a key that reaches every resource. List its resources.");
  }
  for (const [index, resource] of resources.entries()) {
    const now = onlyFacts(all.slice(index + 1));
    const lasting = lastingUntil(now, expiresAt);
    for (const permission of permissions) {
      const onItself = permission.type.name === resource.type && !allows(permission, lasting);
      const below =
        own.model.typesOver(permission.type).includes(resource.type) &&
        !allows(permission, inheritedFrom(lasting, resource));
      if (onItself || below) throw refusal(`resources[${index}]`, resource, permission, now);
    }
  }
}

function refusal(field: string, resource: ListedResource, permission: ResourcePermission, facts: Facts): Error {
  if (!knowsOfResource({ ...permission, type: facts.model.type(field, resource.type) }, facts)) {
    return invalidField(
      field,
      "is not registered in the workspace, or the caller does not reach it",
      "RESOURCE_NOT_FOUND",
    );
  }
  const problem =
    decide(permission, facts) === DecisionReason.NOT_RESOURCE_CREATOR
      ? `was created by someone else, so the caller lacks ${permission.name} on it`
      : `would give the key ${permission.name} where, or for longer than, the caller has it`;
  return invalidField(field, problem, "ROLE_TOO_HIGH");
}
