export const VISIBILITY_NAMES = ["only_me", "partial_members", "all_team_members"] as const;
export type Visibility = (typeof VISIBILITY_NAMES)[number];

/** The reaches that a model can give a role: all resources of the type, those the subject created, or those shared with it. */
export const DECLARED_REACHES = ["all", "created", "shared"] as const;
export type DeclaredReach = (typeof DECLARED_REACHES)[number];

/**
 * A model file once it is checked and `extends` is resolved. It is stored as JSON, so its shape is a stored format.
 * Names are in lists and pairs, which keep their order and may be any word, `constructor` too.
 */
export interface ModelDefinition {
  types: TypeDefinition[];
  /** The model's permissions on the workspace itself, besides Tenantry's own. */
  permissions: string[];
  roles: RoleDefinition[];
  formerOwnerRole: string;
}

export interface TypeDefinition {
  name: string;
  actions: string[];
  parents: string[];
  levels: [level: string, actions: string[]][];
  reach: [action: string, reach: DeclaredReach][];
  defaultVisibility: Visibility;
  /** Actions, or `*`. */
  withoutResource: string[];
}

export interface RoleDefinition {
  key: string;
  labels: [language: string, label: string][];
  guest: boolean;
  /** Permissions, `<type>.*` or `*`. */
  permissions: string[];
  reach: [pattern: string, reach: DeclaredReach][];
}
