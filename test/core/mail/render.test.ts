import { describe, expect, test } from "vitest";
import type { MailContent } from "../../../src/core/mail/content.js";
import { renderMail } from "../../../src/core/mail/render.js";

const code = "042917";
const link = "https://id.example.com/console/accept?token=Zm9v-_bar&lang=en";
const validSeconds = 3600;

/** One mail of each kind, with `typed` in every field that a user controls. */
function everyMail(typed: string): MailContent[] {
  return [
    { kind: "invitation", inviterName: typed, tenantName: typed, role: typed, link, validSeconds },
    { kind: "password_reset", link, validSeconds },
    { kind: "password_changed" },
    { kind: "registration_code", code, validSeconds },
    { kind: "already_registered" },
    { kind: "reauthentication_code", code, validSeconds },
    { kind: "second_factor_added", method: "totp" },
    { kind: "second_factor_removed", method: "passkey" },
    { kind: "second_factors_cleared" },
    { kind: "recovery_codes_replaced" },
    { kind: "identity_linked", provider: typed },
    { kind: "login_code", code, validSeconds },
    { kind: "email_change_old_code", code, validSeconds },
    { kind: "email_change_new_code", code, validSeconds },
    { kind: "email_changed", newEmail: typed },
    { kind: "account_closure_code", code, validSeconds },
    {
      kind: "domain_record_missing",
      tenantName: typed,
      domain: typed,
      recordName: typed,
      recordValue: typed,
      graceDays: 14,
    },
    { kind: "domain_lapsed", tenantName: typed, domain: typed, recordName: typed, recordValue: typed },
    { kind: "owner_proof_code", tenantName: typed, code, validSeconds },
    { kind: "webhook_disabled", webhookId: "1", origin: typed, cause: "maker_gone" },
    { kind: "transfer_code", tenantName: typed, code, validSeconds },
    { kind: "transfer_old_owner", tenantName: typed, newOwnerName: typed, newOwnerEmail: typed },
    {
      kind: "transfer_new_owner",
      tenantName: typed,
      oldOwnerName: typed,
      waysIn: { scimTokens: typed, connections: "", apiKeys: typed },
    },
  ];
}

const HAN = /\p{Script=Han}/u;
const tagsOf = (html: string) => html.match(/<[^>]*>/g);
const decoded = (html: string) => html.replace(/&#(\d+);/g, (_entity, point) => String.fromCharCode(Number(point)));

describe.each(["en", "zh-Hans"])("mail in %s", (language) => {
  const render = (content: MailContent, productName = "Acme ID") => renderMail(content, { language, productName });

  test("each kind has its own subject, in this language, with the product name", () => {
    const mails = everyMail("Ana").map((content) => render(content));
    expect(new Set(mails.map(({ subject }) => subject)).size).toBe(mails.length);
    for (const part of mails.flatMap(({ subject, text, html }) => [subject, text, html])) {
      expect(part).toContain("Acme ID");
      expect(HAN.test(part)).toBe(language !== "en");
    }
  });

  test("a link or code stands alone on its line, shows in the HTML and stays out of the subject", () => {
    for (const content of everyMail("Ana")) {
      const { subject, text, html } = render(content);
      const secrets = Object.values(content).filter((value) => value === code || value === link);
      expect(text.split("\n").filter((line) => /^(\d{6}|https:\S+)$/.test(line))).toEqual(secrets);
      for (const secret of secrets) {
        expect(decoded(html)).toContain(`>${secret}<`);
        expect(subject).not.toContain(secret);
      }
    }
  });

  test("the reset mail says when providers are unlinked", () => {
    const warning = language === "en" ? /If .* with a password, .* unlinked/ : /如果.*密码登录.*解除关联/;
    expect(render({ kind: "password_reset", link, validSeconds }).text).toMatch(warning);
  });

  test("every name and address given is shown", () => {
    for (const content of everyMail("typed")) {
      for (const [field] of Object.entries(content).filter(([, value]) => value === "typed")) {
        expect(render({ ...content, [field]: "Marker" }).text).toContain("Marker");
      }
    }
  });

  test("the HTML refers to nothing but the mail's own link", () => {
    for (const content of everyMail("Ana")) {
      const references = decoded(render(content).html).match(/(?:href|src|background)="[^"]*"|url\(|@import/g);
      expect(references).toEqual("link" in content ? [`href="${link}"`] : null);
    }
  });

  test.each(["<b>x</b>", '"><img src=x onerror=alert(1)>', "&lt; $& 👩‍💻"])("the name %s stays text", (typed) => {
    const plainMails = everyMail("Ana");
    for (const [index, content] of everyMail(typed).entries()) {
      const hostile = render(content, typed);
      const plain = render(plainMails[index], "Ana");
      expect(tagsOf(hostile.html)).toEqual(tagsOf(plain.html));
      expect(decoded(hostile.html)).toBe(decoded(plain.html).split("Ana").join(typed));
      expect(hostile.text).toBe(plain.text.split("Ana").join(typed));
    }
  });

  test("a name cannot start a line or reverse the words after it", () => {
    const plainMails = everyMail("a 123456 Bcc: eve@example.com b");
    const hostileMails = everyMail("a\r\n123456\u2028Bcc: eve@example.com\u0085b\u202e");
    expect(hostileMails.map((content) => render(content))).toEqual(plainMails.map((content) => render(content)));
  });
});

test.each([
  ...["zh", "zh-CN", "zh-SG", "zh-Hans", "zh-Hans-HK", "zh-u-nu-hanidec"].map((tag) => [tag, "zh-Hans"]),
  ...["", "en-US", "de", "zh-TW", "zh-HK", "zh-Hant", "zh-Hant-CN", "zha"].map((tag) => [tag, "en"]),
])("the language %j gets mail in %s", (language, expected) => {
  const { html } = renderMail({ kind: "password_changed" }, { language, productName: "Tenantry" });
  expect(html).toContain(`<html lang="${expected}">`);
});

test.each([
  [90, "90 seconds.", "90 秒"],
  [600, "10 minutes.", "10 分钟"],
  [3600, "1 hour.", "1 小时"],
  [5400, "90 minutes.", "90 分钟"],
  [86_400, "24 hours.", "24 小时"],
  [604_800, "7 days.", "7 天"],
])("a validity of %i seconds is stated exactly", (seconds, english, chinese) => {
  const content = { kind: "login_code", code, validSeconds: seconds } as const;
  expect(renderMail(content, { language: "en", productName: "Tenantry" }).text).toContain(` ${english}`);
  expect(renderMail(content, { language: "zh", productName: "Tenantry" }).text).toContain(` ${chinese}`);
});
