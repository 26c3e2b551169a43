import type { MailContent, SecurityNotice, WaysIn } from "../content.js";
import { type Action, type MailLanguage, type Wording, wholeUnits } from "./wording.js";

export const english: MailLanguage = {
  tag: "en",
  word,
  footer: (product: string): string => `This is an automatic message from ${product}.`,
};

const SECURE_ACCOUNT = "If you did not ask for this, someone else may be using your account. Reset your password now.";
const WEBHOOK_CAUSES = {
  gone: "its receiver answered 410 Gone",
  unreachable: "every attempt has failed for five days",
  maker_gone: "the service key or super admin that made it no longer has access",
};

function word(content: MailContent, product: string): Wording {
  switch (content.kind) {
    case "invitation": {
      const label = content.roleLabels?.en;
      const role = label
        ? `${/^[aeio]/i.test(label) ? "an" : "a"} ${label}`
        : `a member with the role “${content.role}”`;
      return {
        subject: `Join “${content.tenantName}” on ${product}`,
        lead: `${content.inviterName} invited you to the workspace “${content.tenantName}” as ${role}.`,
        action: linkAction(content, "Accept the invitation"),
        note: "If you do not want to join, ignore this mail. Nothing happens until you accept.",
      };
    }
    case "password_reset":
      return {
        subject: `Reset your ${product} password`,
        lead: "Open this link to choose a new password. Once you have, you are signed out on every device. If this service allows signing in with a password, any sign-in providers linked to your account are unlinked too.",
        action: linkAction(content, "Choose a new password"),
        note: "If you did not ask for this, ignore this mail. Your password stays as it is.",
      };
    case "password_changed":
      return {
        subject: `Your ${product} password was changed`,
        lead: "Your account has a new password. If you set it, there is nothing more to do.",
        note: "If it was not you, reset your password from the sign-in page now and tell your administrator.",
      };
    case "registration_code":
      return {
        subject: `Confirm your email for ${product}`,
        lead: "Enter this code to finish creating your account.",
        action: codeAction(content),
        note: "If you did not ask for this, ignore this mail. No account is created without the code.",
      };
    case "already_registered":
      return {
        subject: `This address already has an account on ${product}`,
        lead: "Someone tried to register with this address, or to move another account to it. If that was you, sign in to the account you already have. You can reset a forgotten password from the sign-in page.",
        note: "If it was not you, ignore this mail. Your account has not changed.",
      };
    case "login_code":
      return {
        subject: `Your ${product} sign-in code`,
        lead: "Enter this code to sign in.",
        action: codeAction(content),
        note: "If you did not ask for this, ignore this mail. Someone may have mistyped their address.",
      };
    case "reauthentication_code":
      return {
        subject: `Confirm that it is you on ${product}`,
        lead: "Enter this code to change how you sign in to your account.",
        action: codeAction(content),
        note: SECURE_ACCOUNT,
      };
    case "email_change_old_code":
      return {
        subject: `Confirm changing your ${product} email`,
        lead: "Enter this code to start moving your account to another address. A second code then goes to the new one.",
        action: codeAction(content),
        note: SECURE_ACCOUNT,
      };
    case "email_change_new_code":
      return {
        subject: `Confirm your new email for ${product}`,
        lead: "Enter this code to make this the address of your account.",
        action: codeAction(content),
        note: "If you did not ask for this, ignore this mail. Your address is not used without the code.",
      };
    case "email_changed":
      return {
        subject: `Your ${product} email was changed`,
        lead: `Your account now uses ${content.newEmail} and you can no longer sign in with this address.`,
        note: "If it was not you, tell your administrator now.",
      };
    case "account_closure_code":
      return {
        subject: `Confirm closing your ${product} account`,
        lead: "Enter this code to close your account. Your personal data is erased, and workspaces where you are the only member are archived. This cannot be undone.",
        action: codeAction(content),
        note: SECURE_ACCOUNT,
      };
    case "domain_record_missing":
      return {
        subject: `${product} no longer finds the DNS record for ${content.domain}`,
        lead: `The record that proves that ${content.domain} belongs to the workspace “${content.tenantName}” is no longer published, or its DNS keeps failing. Unless it is back within ${content.graceDays} days, your single sign-on and directory will add nobody new from this domain. Members are not affected.`,
        note: `Publish a TXT record at ${content.recordName} with the text “${content.recordValue}”. If the domain is no longer yours, remove it from the workspace.`,
      };
    case "domain_lapsed":
      return {
        subject: `${content.domain} admits nobody new to “${content.tenantName}” on ${product}`,
        lead: `The DNS record for ${content.domain} is still gone, so the single sign-on and directory of the workspace “${content.tenantName}” no longer add people from this domain. Members are not affected.`,
        note: `To undo this, publish a TXT record at ${content.recordName} with the text “${content.recordValue}”, and verify the domain again.`,
      };
    case "owner_proof_code":
      return {
        subject: `Confirm that you own “${content.tenantName}” on ${product}`,
        lead: `Enter this code to change the domains, single sign-on or directory of the workspace “${content.tenantName}”.`,
        action: codeAction(content),
        note: "If you did not ask for this, someone may have signed in as you through the workspace's identity provider. Sign in another way, and check its single sign-on.",
      };
    case "webhook_disabled":
      return {
        subject: `A webhook was disabled on ${product}`,
        lead: `The webhook ${content.webhookId}, which posts to ${content.origin}, was disabled because ${WEBHOOK_CAUSES[content.cause]}.`,
        note: "If it is still wanted, check its URL and enable it on the console's Webhooks page. It then gets the events that it missed.",
      };
    case "transfer_code":
      return {
        subject: `Confirm the transfer of “${content.tenantName}” on ${product}`,
        lead: `Enter this code to hand the workspace “${content.tenantName}” to another member. You become an admin, and only the new owner can hand it back.`,
        action: codeAction(content),
        note: SECURE_ACCOUNT,
      };
    case "transfer_old_owner":
      return {
        subject: `“${content.tenantName}” on ${product} has a new owner`,
        lead: `${content.newOwnerName} (${content.newOwnerEmail}) now owns the workspace “${content.tenantName}”. You stay in it as an admin.`,
        note: "If you did not expect this, tell your administrator now.",
      };
    case "transfer_new_owner":
      return {
        subject: `You now own “${content.tenantName}” on ${product}`,
        lead: `The workspace “${content.tenantName}” has passed from ${content.oldOwnerName} to you. You now have full control of its members, resources and settings.${listWaysIn(content.waysIn)}`,
        note: "If you did not expect this, ask the previous owner. You can transfer the workspace to another member.",
      };
    default:
      return wordSecurityNotice(content, product);
  }
}

function listWaysIn({ scimTokens, connections, apiKeys }: Partial<WaysIn> = {}): string {
  const lists = [
    scimTokens && ` Directory tokens: ${scimTokens}.`,
    connections && ` Sign-on connections: ${connections}.`,
    apiKeys && ` API keys: ${apiKeys}.`,
  ].join("");
  return lists && ` These go on working, so replace any that the previous owner should not keep.${lists}`;
}

function codeAction({ code, validSeconds }: { code: string; validSeconds: number }): Action {
  return { code, validity: `The code works once, within ${duration(validSeconds)}. Do not share it with anyone.` };
}

function linkAction({ link, validSeconds }: { link: string; validSeconds: number }, label: string): Action {
  return {
    link,
    label,
    fallback: "Or paste this address into your browser:",
    validity: `The link works once, within ${duration(validSeconds)}. Do not forward it.`,
  };
}

function duration(seconds: number): string {
  const { count, unit } = wholeUnits(seconds);
  return `${count} ${unit}${count === 1 ? "" : "s"}`;
}

const FACTORS = { totp: "An authenticator app", passkey: "A passkey" };
const note = "If it was not you, reset your password from the sign-in page now and tell your administrator.";

/** Tells a person that the ways into their account have changed. */
function wordSecurityNotice(content: SecurityNotice, product: string): Wording {
  switch (content.kind) {
    case "second_factor_added":
      return {
        subject: `A second factor was added to your ${product} account`,
        lead: `${FACTORS[content.method]} was added to your account. Signing in now asks for a second factor.`,
        note,
      };
    case "second_factor_removed":
      return {
        subject: `A second factor was removed from your ${product} account`,
        lead: `${FACTORS[content.method]} was removed from your account, and can no longer be used to sign in.`,
        note,
      };
    case "recovery_codes_replaced":
      return {
        subject: `Your ${product} recovery codes were replaced`,
        lead: "Your account has new recovery codes. The earlier ones no longer work.",
        note,
      };
    case "second_factors_cleared":
      return {
        subject: `Your ${product} second factors were cleared`,
        lead: "An administrator removed your authenticator apps, passkeys and recovery codes, and signed you out everywhere. Sign in and add a second factor again.",
        note: "If you did not ask for this, tell your administrator now.",
      };
    case "identity_linked":
      return {
        subject: `A sign-in provider was linked to your ${product} account`,
        lead: `An identity at “${content.provider}” can now be used to sign in to your account.`,
        note,
      };
  }
}
