import * as kind from "./kinds.js";
import { optional, variable } from "./variable.js";

// The logo's origin goes into the console's content security policy, where `;` and `*` have special meanings.
const logoUrl = kind
  .url("https", "http")
  .refine((text) => /^https?:\/\/[a-z\d.-]+(:\d+)?\/\S*$/i.test(text), "must be a host name and a path, with no user");

const color = kind.text.refine(
  (text) => /^#?[\da-f]{6}$/i.test(text),
  "must be six hexadecimal digits, such as #0f6b5c or 0f6b5c",
);

export const BRAND_VARIABLES = {
  logoUrl: optional("TENANTRY_LOGO_URL", logoUrl, "An image shown beside the product's name, in mail and pages."),
  accentColor: optional(
    "TENANTRY_ACCENT_COLOR",
    color,
    "The colour of links and buttons in mail and pages, such as `0f6b5c`. It is darkened or lightened until text is readable.",
  ),
  returnOrigins: variable(
    "TENANTRY_RETURN_ORIGINS",
    kind.origins,
    "",
    "Origins, with commas between, to which the console's `return_to` may lead.",
  ),
};
