import { readableOn } from "../../platform/text/color.js";
import type { MailContent } from "./content.js";
import { english } from "./texts/english.js";
import { simplifiedChinese } from "./texts/simplified-chinese.js";
import type { Action, Wording } from "./texts/wording.js";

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

interface MailPage extends Wording {
  languageTag: string;
  productName: string;
  logoUrl: string | undefined;
  accentColor: string | undefined;
  footer: string;
}

// Line breaks would let a name pose as a header, a link or a code; direction overrides would reverse our own words.
const LINE_BREAKING = /[\p{Cc}\p{Zl}\p{Zp}]+/gu;
const DIRECTION_OVERRIDES = /[\u202a-\u202e\u2066-\u2069]/g;

export function oneLine(text: string): string {
  return text.replace(LINE_BREAKING, " ").replace(DIRECTION_OVERRIDES, "");
}

function layOutText({ lead, action, note, footer }: MailPage): string {
  const actionLines = action ? ["code" in action ? action.code : action.link, action.validity] : [];
  return `${[lead, ...actionLines, note, footer].map(oneLine).join("\n\n")}\n`;
}

const FONTS = "-apple-system,'Segoe UI',Roboto,Helvetica,Arial,'PingFang SC','Microsoft YaHei',sans-serif";
const ACCENT = "#2450c8";
const BACKGROUND = "#f3f5f8";
const SMALL = "font-size:13px;color:#5b6472";

/**
 * Lays a mail out with tables and inline styles, because many mail programs drop style sheets and ignore widths on
 * other elements.
 */
function layOutHtml(page: MailPage): string {
  const accent = readableOn(BACKGROUND, page.accentColor ?? ACCENT);
  const logo = page.logoUrl
    ? `<img src="${asHtml(page.logoUrl)}" alt="" height="28" style="margin-right:8px;vertical-align:middle">`
    : "";
  return `<!doctype html>
<html lang="${page.languageTag}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>${asHtml(page.subject)}</title>
</head>
<body style="margin:0;padding:24px 12px;background:${BACKGROUND}">
<table role="presentation" align="center" width="100%" cellpadding="0" cellspacing="0" style="max-width:520px;table-layout:fixed;overflow-wrap:break-word;font-family:${FONTS};font-size:15px;line-height:1.6;color:#1b2230">
<tr><td style="padding:0 4px 12px;font-size:17px;font-weight:700;color:${accent}">${logo}${asHtml(page.productName)}</td></tr>
<tr><td style="padding:28px;background:#ffffff;border:1px solid #dfe3ea;border-radius:10px">
<h1 style="margin:0 0 12px;font-size:20px;line-height:1.35">${asHtml(page.subject)}</h1>
<p style="margin:0">${asHtml(page.lead)}</p>
${page.action ? actionHtml(page.action, accent) : ""}
<p style="margin:20px 0 0;padding-top:16px;border-top:1px solid #e8ebf0;${SMALL}">${asHtml(page.note)}</p>
</td></tr>
<tr><td style="padding:12px 4px 0;${SMALL}">${asHtml(page.footer)}</td></tr>
</table>
</body>
</html>
`;
}

function actionHtml(action: Action, accent: string): string {
  const validity = `<p style="margin:0">${asHtml(action.validity)}</p>`;
  if ("code" in action) {
    return `<p style="margin:20px 0;padding:14px;background:#eef2fc;border-radius:8px;text-align:center;font-family:Menlo,Consolas,monospace;font-size:30px;font-weight:700;letter-spacing:6px">${asHtml(action.code)}</p>
${validity}`;
  }
  const link = asHtml(action.link);
  return `<p style="margin:20px 0"><a href="${link}" style="display:inline-block;padding:11px 22px;background:${accent};border-radius:8px;color:#ffffff;font-weight:600;text-decoration:none">${asHtml(action.label)}</a></p>
${validity}
<p style="margin:12px 0 0;${SMALL}">${asHtml(action.fallback)}<br><span style="word-break:break-all">${link}</span></p>`;
}

function asHtml(text: string): string {
  return oneLine(text).replace(/[&<>"']/g, (character: string): string => `&#${character.charCodeAt(0)};`);
}
