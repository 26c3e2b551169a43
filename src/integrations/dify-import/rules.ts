/** Every repair. None gives anyone access that they lacked in Dify. The migration guide lists them all. */
export const REPAIRS = {
  email_normalized: "The email is stored in its normal form.",
  email_replaced: "The account has the email given with --email.",
  email_invalid: "The email is no address. The account signs in with the placeholder in brackets.",
  email_duplicate: "Another account keeps the email. This one signs in with the placeholder in brackets.",
  account_status_unknown: "The status is unknown, so the account is banned.",
  account_closed: "The account is closed, so only its id and times are kept.",
  password_unreadable: "The password hash is malformed, so the account has no password.",
  system_role_dropped: "The system role is unknown, or would reach workspaces that were here before.",
  field_cleaned: "The field named was shortened, cleaned or reset to its default.",
  orphan_dropped: "The row belongs to an account, workspace or dataset that is gone or closed.",
  identity_ambiguous: "The provider's user is blank, or is linked to another account too. The link is dropped.",
  identity_duplicate: "The account has a newer link to this provider, which is kept instead.",
  tenant_status_unknown: "The status is unknown, so the workspace is archived.",
  role_unknown: "The role is unknown, so the membership is dropped.",
  membership_duplicate: "The account is in the workspace twice. The lower role is kept, and this one dropped.",
  owner_extra: "The workspace has another owner, so this one is an admin.",
  owner_missing: "Nobody is promoted. A closed placeholder owns the workspace until a super admin names an owner.",
  invitation_unaccepted: "The membership was never accepted, so it is an invitation. Resend it to mail a link.",
  invitation_dropped: "The invited email is invalid, or is a member or invited already.",
  inviter_missing: "The inviter's account is gone, so the membership names none.",
  current_cleared: "The account has another current workspace, or this one is archived.",
  creator_replaced: "The creator is not a member, so the resource passes to the owner.",
  visibility_unknown: "The visibility is unknown, so it is only_me.",
  grant_not_member: "The grant is for someone outside the dataset's workspace, and is dropped.",
  grant_unused: "The dataset is not shared with chosen members, so the grant is dropped.",
  grant_duplicate: "The grant is there twice, and is kept once.",
  grant_flag_ignored: "has_permission is false, which Dify ignores. The grant is kept.",
  key_unusable: "The API key is blank or of an unknown type, and is dropped.",
  key_duplicate: "Another API key has the same secret, so this one is dropped.",
  key_tenant_from_app: "The API key names no workspace or another one. It belongs to its app's.",
  key_binding_dropped: "The API key is bound to a dataset that it cannot reach. The binding is dropped.",
  key_reaches_nothing: "The API key's app, or every dataset it is bound to, is out of reach. The key is dropped.",
  key_switched_off: "The API of the key's app, or of every dataset it reaches, is switched off. The key is dropped.",
  key_dataset_switched_off: "The API of the dataset shown is switched off. The key is confined to its other datasets.",
  code_unusable: "The sign-up code cannot be typed, and is dropped.",
  code_duplicate: "The sign-up code is there twice. It is kept once, as spent if either was.",
  code_status_changed: "The sign-up code's status is unknown or contradicts its use, so it cannot be used.",
  code_user_missing: "The account or workspace that used the sign-up code is gone, and is not named.",
};

/** What the import could not bring. */
export const WARNINGS = {
  private_key_missing: "The private key was not read, so Dify's credentials of this workspace cannot be decrypted.",
  added_since_import: "The row is newer than its workspace's import, and is left out without --sync.",
  email_placeholder: "The account still has a placeholder for this email. Give it an address with --email.",
  email_not_replaced: "The account was imported earlier and has an email of its own. Use: tenantry set-email",
  table_missing: "Dify's database has no such table.",
};

/** Where an earlier import and Dify differ now. */
export const DIFFERENCES = {
  added_in_dify: "Dify has added it since the last import. A sync adds it.",
  changed_in_dify: "Dify has changed it since the last import. A sync takes Dify's.",
  removed_in_dify: "Dify has removed it, or switched it off, since the last import. A sync removes it.",
  left_alone: "The two differ, and a sync keeps what Tenantry has.",
};

/** What stops the import. */
export const CONFLICTS = {
  email_clash: "These accounts share an email.",
};

export type Rule = keyof typeof REPAIRS | keyof typeof WARNINGS | keyof typeof DIFFERENCES | keyof typeof CONFLICTS;
