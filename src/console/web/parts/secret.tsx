import type { VNode } from "preact";
import { text } from "../language.js";
import { Field } from "./fields.js";

/** A newly created secret. The server shows it only once, so the page keeps it. */
export interface NewSecret {
  id?: string;
  name: string;
  secret: string;
}

export function Secret({ of }: { of: NewSecret | undefined }): VNode | null {
  if (!of) return null;
  return (
    <div class="notice good">
      <Field
        key={of.secret}
        label={text.secretOf(of.name)}
        name="secret"
        initial={of.secret}
        hint={text.secretHint}
        autocomplete="off"
        readOnly
      />
    </div>
  );
}
