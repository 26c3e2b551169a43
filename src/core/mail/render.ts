import type { MailContent } from "./content.js";
import { layOutHtml, layOutText, type MailPage, oneLine } from "./layout.js";
import { english } from "./texts/english.js";
import { simplifiedChinese } from "./texts/simplified-chinese.js";

export interface RenderedMail {
  subject: string;
  text: string;
  html: string;
}

interface RenderOptions {
  language: string;
  productName: string;
  logoUrl?: string;
  accentColor?: string;
}

// This matches plain "zh", with or without extensions, but not Traditional Chinese (zh-Hant, zh-TW, zh-HK).
const SIMPLIFIED_CHINESE = /^zh(?:$|-(?:Hans|CN|SG|[a-z])(?:-|$))/;

/** `language` is a canonical BCP 47 tag, or empty. A language without texts gets English. */
export function renderMail(content: MailContent, options: RenderOptions): RenderedMail {
  const { productName, logoUrl, accentColor } = options;
  const language = SIMPLIFIED_CHINESE.test(options.language) ? simplifiedChinese : english;
  const page: MailPage = {
    ...language.word(content, productName),
    languageTag: language.tag,
    productName,
    logoUrl,
    accentColor,
    footer: language.footer(productName),
  };
  return { subject: oneLine(page.subject), text: layOutText(page), html: layOutHtml(page) };
}
