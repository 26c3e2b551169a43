// This is Unicode's list of invisible characters: zero-width spaces, direction marks, soft hyphens, the BOM and so on.
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const BLANK_ENDS = /^[\s\p{Default_Ignorable_Code_Point}]+|[\s\p{Default_Ignorable_Code_Point}]+$/gu;

/** Removes invisible characters. Mail readers, chats and editors add them to copied text, and users cannot see them. */
export function withoutInvisible(text: string): string {
  return text.replace(INVISIBLE, "");
}

/** A pasted value as its owner sees it: without invisible characters, and without the space around it. */
export function asSeen(text: string): string {
  return withoutInvisible(text).trim();
}

/**
 * Removes spaces and invisible characters from the ends only. Inside a name, emoji and some scripts need their joiners.
 */
export function trimmed(text: string): string {
  return text.replace(BLANK_ENDS, "");
}
