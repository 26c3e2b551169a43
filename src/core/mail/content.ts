type Code = { code: string; validSeconds: number };
/** A role's display name in each language. Mail that an earlier release queued has none. */
type Labels = Record<string, string>;
type Link = { link: string; validSeconds: number };
type DomainRecord = { tenantName: string; domain: string; recordName: string; recordValue: string };

export type SecurityNotice =
  | { kind: "second_factor_added" | "second_factor_removed"; method: "totp" | "passkey" }
  | { kind: "recovery_codes_replaced" | "second_factors_cleared" }
  | { kind: "identity_linked"; provider: string };

/** The data of one mail, without language or layout. It is plain JSON, so that it can be stored in the outbox. */
export type MailContent =
  | ({ kind: "invitation"; inviterName: string; tenantName: string; role: string; roleLabels?: Labels } & Link)
  | ({ kind: "password_reset" } & Link)
  | { kind: "password_changed" }
  | ({ kind: "registration_code" } & Code)
  // This is sent in place of a code when someone tries to register, or change to, an address that has an account.
  | { kind: "already_registered" }
  | ({ kind: "login_code" } & Code)
  | ({ kind: "reauthentication_code" } & Code)
  | SecurityNotice
  | ({ kind: "email_change_old_code" } & Code)
  | ({ kind: "email_change_new_code" } & Code)
  | { kind: "email_changed"; newEmail: string }
  | ({ kind: "account_closure_code" } & Code)
  | ({ kind: "domain_record_missing"; graceDays: number } & DomainRecord)
  | ({ kind: "domain_lapsed" } & DomainRecord)
  | ({ kind: "owner_proof_code"; tenantName: string } & Code)
  | { kind: "webhook_disabled"; webhookId: string; origin: string; cause: "gone" | "unreachable" | "maker_gone" }
  | ({ kind: "transfer_code"; tenantName: string } & Code)
  | { kind: "transfer_old_owner"; tenantName: string; newOwnerName: string; newOwnerEmail: string }
  | { kind: "transfer_new_owner"; tenantName: string; oldOwnerName: string; waysIn?: WaysIn };

/**
 * The names of the credentials and connections that keep working after a transfer of ownership. Each value is a list
 * for the reader, and is empty if the workspace has none of that kind.
 */
export type WaysIn = Record<"scimTokens" | "connections" | "apiKeys", string>;
