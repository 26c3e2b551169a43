import sql, { type Sql } from "sql-template-tag";

/** The LIKE pattern that finds `text` anywhere, with its own `%`, `_` and backslashes standing for themselves. */
export function containing(text: string): string {
  return `%${text.replace(/[\\%_]/g, "\\$&")}%`;
}

function inAnyCase(character: string): string {
  const upper = character.toUpperCase();
  // Sigma has a second small form, at the end of a word.
  const forms = [character, character.toLowerCase(), upper, upper.toLowerCase(), upper === "Σ" ? "ς" : ""];
  const letters = new Set(forms.filter((form) => [...form].length === 1));
  return letters.size > 1 ? `[${[...letters].join("")}]` : character.replace(/[\\^$.*+?()[\]{}|]/, "\\$&");
}

/**
 * Returns a condition that the column `name` contains `text`, ignoring case. ILIKE would depend on the database's
 * locale, and the C locale folds only ASCII. The trigram index works for a regular expression too.
 */
export function nameContains(text: string): Sql {
  return sql`name ~* ${[...text].map(inAnyCase).join("")}`;
}
