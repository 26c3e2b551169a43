import type { Relation } from "./access-rule.js";
import type { Visibility } from "./model/definition.js";
import type { Model } from "./model/model.js";
import type { Role } from "./roles.js";

export interface ResourceName {
  type: string;
  id: string;
}

/** Says whose facts to read. A query that names no account and no key gives the facts of an invalid subject. */
export interface FactsQuery {
  accountId?: string | undefined;
  /** Names the account in place of its id. */
  externalId?: string | undefined;
  /** If set, the account counts only while this session of it is live. */
  sessionId?: string | undefined;
  apiKeyHash?: string | undefined;
  /** If the workspace is unset, the account's current workspace or the API key's own workspace is used. */
  tenantId?: string | undefined;
  resource?: ResourceName | undefined;
}

/** A role that a member holds: their own, or one of a group. */
export interface HeldRole {
  role: Role;
  group?: Relation["group"];
}

export interface ResourceFacts {
  visibility: Visibility;
  relations: readonly Relation[];
}

/**
 * What a person calls with: their account, how they signed in, and how far that sign-in reaches. It is read from the
 * session's row for every call and check, and guards and handlers get this one value. Today only the person acts through
 * a credential, so the actor of an event is its account.
 */
export interface Credential {
  accountId: string;
  sessionId: string;
  /** A workspace's provider vouched for the person. Whoever runs that provider may be the one who holds the session. */
  signOn: boolean;
  /** Tenantry itself verified one of the account's second factors in this session. */
  secondFactor: boolean;
  /** If this is unset, the credential has all the rights of its account. */
  ceiling?: Ceiling | undefined;
}

/** The most that a credential may do. It only ever narrows the account's rights, and rules out a super admin's powers. */
export interface Ceiling {
  /** The one workspace in which the credential works. It is always the credential's current workspace. */
  tenantId: string;
}

export interface SessionFacts extends Credential {
  /** The account is a super admin, but the install asks for a second factor that this session has not shown. */
  superAdminWithheld: boolean;
  /** The time since the session was last noted as used. */
  idleMs: number;
}

/** All that a decision rests on, read in one snapshot. What does not exist, or has expired, is undefined. */
export interface Facts {
  model: Model;
  /** `superAdmin` is false while administration is off, and while it is withheld from the session. */
  account?: { id: string; status: string; superAdmin: boolean } | undefined;
  /** Set if the account was named by a live session. */
  session?: SessionFacts | undefined;
  apiKey?: { id: string; tenantId: string; permissions: readonly string[]; confined: boolean } | undefined;
  tenant?:
    | {
        id: string;
        archived: boolean;
        ownerOnlyMemberChanges: boolean;
        requestsPerMinute?: number | undefined;
        requireSecondFactor?: boolean;
        ssoRequired?: boolean;
      }
    | undefined;
  /** The member's own role. A deactivated member has none. */
  role?: Role | undefined;
  groupRoles?: readonly HeldRole[] | undefined;
  /** The resource is undefined if the query named none. */
  resource?: ResourceFacts | "unregistered" | undefined;
}

/** A member's own role, then those of their groups. Anyone who is no member holds none. */
export function heldRoles({ role, groupRoles }: Facts): readonly HeldRole[] {
  if (!role) return [];
  return groupRoles ? [{ role }, ...groupRoles] : [{ role }];
}

export function rolesOf(facts: Facts): Role[] {
  return heldRoles(facts).map(({ role }) => role);
}

/** The answer to the only query that was asked. */
export function onlyFacts([facts]: readonly Facts[]): Facts {
  if (!facts) throw new Error("A query for facts got no answer.");
  return facts;
}
