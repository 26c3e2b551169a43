import type { VNode } from "preact";
import { accounts, sessionChanged } from "../api.js";
import { language, text } from "../language.js";
import { EmailField, Field, NewPasswordField } from "../parts/fields.js";
import { type Entries, Form } from "../parts/form.js";
import { Card } from "../parts/page.js";

async function setUp(form: Entries): Promise<void> {
  await accounts.setup({
    setupToken: form.get("setup_token"),
    email: form.get("email"),
    name: form.get("name"),
    password: form.get("password"),
    tenantName: form.get("tenant_name").trim(),
    language,
    useCookies: true,
  });
  sessionChanged.emit();
}

export function SetupPage(): VNode {
  return (
    <Card title={text.setUpTitle} lead={text.setUpLead}>
      <Form submit={text.setUp} onSubmit={setUp}>
        <Field label={text.setupToken} name="setup_token" hint={text.setupTokenHint} autocomplete="off" required />
        <Field label={text.yourName} name="name" autocomplete="name" required />
        <EmailField />
        <NewPasswordField />
        <Field label={text.firstWorkspace} name="tenant_name" autocomplete="organization" />
      </Form>
    </Card>
  );
}
