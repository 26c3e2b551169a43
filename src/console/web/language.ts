import { Signal } from "./signal.js";
import { english, type Texts } from "./texts/english.js";
import { simplifiedChinese } from "./texts/simplified-chinese.js";

type Language = "en" | "zh-Hans";

const TEXTS: Record<Language, Texts> = { en: english, "zh-Hans": simplifiedChinese };
const STORAGE_KEY = "tenantry.language";

function storedChoice(): string {
  try {
    return localStorage.getItem(STORAGE_KEY) ?? "";
  } catch {
    return "";
  }
}

function preferredLanguage(): Language {
  const known = [storedChoice(), ...navigator.languages].find((tag) => /^(en|zh)\b/i.test(tag));
  return known?.toLowerCase().startsWith("zh") ? "zh-Hans" : "en";
}

export const languageChanged = new Signal();
export let language: Language = preferredLanguage();
/** Components must read this value while they render, because the whole app renders again when the language changes. */
export let text: Texts = TEXTS[language];
document.documentElement.lang = language;

export function switchLanguage(next: Language): void {
  language = next;
  text = TEXTS[next];
  document.documentElement.lang = next;
  languageChanged.emit();
  try {
    localStorage.setItem(STORAGE_KEY, next);
  } catch {
    // With storage blocked, the choice lasts as long as the page.
  }
}

/** Looks up a key from an open set. A custom role may well be called `constructor`. */
export function wordFor(words: Record<string, string>, key: string): string | undefined {
  return Object.hasOwn(words, key) ? words[key] : undefined;
}

/** The browser's time zone, which a new account starts with. */
export function browserTimeZone(): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  return timeZone && timeZone !== "Etc/Unknown" ? timeZone : "UTC";
}
