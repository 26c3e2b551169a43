import { isGoogle, type OidcSettings } from "../../platform/config/oauth-providers.js";
import { normalizeEmail } from "../../platform/text/email.js";
import { withoutInvisible } from "../../platform/text/pasted.js";
import type { ProviderProfile } from "./provider.js";

export const OPEN_ID = /^[^\p{Cc}\p{Cs}]{1,255}$/u;
const AVATAR = /^https:\/\/[!-~]{1,1016}$/;
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029]/gu;
const MAX_NAME_LENGTH = 255;

/** A provider's profile, fit to store. */
export interface Person {
  provider: string;
  openId: string;
  /** The normalised email. It is set only if the provider vouches for it. */
  email: string | undefined;
  whyNoEmail?: string;
  /** The name is empty if the provider gave none. */
  name: string;
  avatar: string;
  accessToken: string;
}

/**
 * Normalising folds look-alikes such as the Kelvin sign into plain letters, and drops what is invisible. That suits
 * what a person types, but the provider proved the look-alike's mailbox, which may be someone else's.
 */
export function provenEmail(email: string): string | undefined {
  const [mailbox = ""] = email.split("@");
  return mailbox === mailbox.normalize("NFKC") && email === withoutInvisible(email) ? normalizeEmail(email) : undefined;
}

/** A provider's text is repaired rather than refused: the person cannot correct it in the middle of a sign-in. */
export function printable(text: string): string {
  return [...text.replace(UNPRINTABLE, " ").trim()].slice(0, MAX_NAME_LENGTH).join("").trim();
}

export function personOf(provider: string, profile: ProviderProfile): Person {
  const { openId, verifiedEmail, whyNoEmail, name = "", avatar = "", accessToken } = profile;
  if (!OPEN_ID.test(openId)) throw new Error("The subject is not 1 to 255 printable characters.");
  return {
    provider,
    openId,
    email: verifiedEmail === undefined ? undefined : provenEmail(verifiedEmail),
    whyNoEmail,
    name: printable(name),
    avatar: AVATAR.test(avatar) ? avatar : "",
    accessToken,
  };
}

type Claims = Readonly<Record<string, unknown>>;

const GMAIL = /@(gmail|googlemail)\.com$/i;

/** Whether the claims call their email verified, or undefined if they do not say. */
export function verifiedFlag({ email_verified: standard, xms_edov: entra }: Claims): boolean | undefined {
  // Some issuers send a flag as text.
  if (standard !== undefined) return standard === true || standard === "true";
  // Entra ID's "the domain's owner is verified", which it sends in place of the standard claim.
  if (entra !== undefined) return entra === true || entra === "true" || entra === "1";
  return undefined;
}

/** The email and its flag come from one set of claims, so that one address's flag cannot vouch for another. */
export function vouchedEmail(
  settings: OidcSettings,
  claims: Claims,
): Pick<ProviderProfile, "verifiedEmail" | "whyNoEmail"> {
  const { email, hd: workspaceDomain } = claims;
  if (typeof email !== "string") return { verifiedEmail: undefined, whyNoEmail: "It sent none." };
  const flag = verifiedFlag(claims);
  if (flag === undefined && !settings.trustEmails) {
    return { verifiedEmail: undefined, whyNoEmail: "It does not say which emails are verified." };
  }
  if (flag === false) return { verifiedEmail: undefined };
  // Google checked any other address once, when the account was made. The mailbox may have changed hands since.
  if (isGoogle(settings) && !GMAIL.test(email) && !workspaceDomain) {
    return { verifiedEmail: undefined, whyNoEmail: "Google vouches only for Gmail and Google Workspace addresses." };
  }
  return { verifiedEmail: email };
}
