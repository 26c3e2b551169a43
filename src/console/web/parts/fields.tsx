import type { InputHTMLAttributes, VNode } from "preact";
import { useId, useLayoutEffect, useState } from "preact/hooks";
import { text } from "../language.js";

type FieldProps = Pick<
  InputHTMLAttributes<HTMLInputElement>,
  "required" | "readOnly" | "autocomplete" | "inputMode" | "min" | "max"
> & {
  label: string;
  name: string;
  type?: "text" | "password" | "search" | "number" | "datetime-local";
  initial?: string;
  hint?: string;
  /** Set this on a field that replaces the focused control, so that the focus moves to it. */
  takeFocus?: boolean;
};

export function Field({ label, hint, initial, takeFocus, type = "text", ...input }: FieldProps): VNode {
  const id = useId();
  useLayoutEffect(() => {
    if (takeFocus) document.getElementById(id)?.focus();
  }, []);
  const attributes = { ...input, type } as InputHTMLAttributes<HTMLInputElement>;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        defaultValue={initial}
        aria-describedby={hint && `${id}-hint`}
        spellcheck={false}
        {...attributes}
      />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

/** This field avoids `type="email"`, with which browsers refuse international addresses that the server takes. */
export function EmailField(props: Pick<FieldProps, "initial" | "readOnly" | "autocomplete" | "takeFocus">): VNode {
  return <Field label={text.email} name="email" inputMode="email" autocomplete="username" required {...props} />;
}

export function NewPasswordField(props: Partial<FieldProps>): VNode {
  return (
    <Field
      label={text.password}
      name="password"
      type="password"
      autocomplete="new-password"
      hint={text.passwordRule}
      required
      {...props}
    />
  );
}

export function CodeField({ takeFocus }: Pick<FieldProps, "takeFocus">): VNode {
  return (
    <Field
      label={text.code}
      name="code"
      inputMode="numeric"
      autocomplete="one-time-code"
      required
      takeFocus={takeFocus}
    />
  );
}

export function ExpiryField(): VNode {
  return <Field label={text.expiresOptional} name="expires_at" type="datetime-local" />;
}

type TextAreaProps = Pick<FieldProps, "label" | "name" | "initial" | "hint" | "required" | "readOnly"> & {
  rows?: number;
};

export function TextArea({ label, hint, initial, rows = 4, ...area }: TextAreaProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <textarea
        id={id}
        defaultValue={initial}
        rows={rows}
        aria-describedby={hint && `${id}-hint`}
        spellcheck={false}
        {...area}
      />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export type Choice = [value: string, label: string];

interface SelectProps {
  label: string;
  name: string;
  choices: Choice[];
  initial?: string;
  required?: boolean;
  onChange?(value: string): void;
}

export function Select({ label, name, choices, initial, required, onChange }: SelectProps): VNode {
  const id = useId();
  const [chosen, setChosen] = useState(initial);
  const value = choices.some(([one]) => one === chosen) ? chosen : choices[0]?.[0];
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        name={name}
        value={value}
        required={required}
        onChange={({ currentTarget }) => {
          setChosen(currentTarget.value);
          onChange?.(currentTarget.value);
        }}
      >
        {choices.map(([one, shown]) => (
          <option key={one} value={one}>
            {shown}
          </option>
        ))}
      </select>
    </div>
  );
}

interface CheckboxProps {
  label: string;
  name: string;
  value?: string;
  initial?: boolean;
}

export function Checkbox({ label, name, value = "on", initial }: CheckboxProps): VNode {
  return (
    <label class="checkbox">
      <input type="checkbox" name={name} value={value} defaultChecked={initial} />
      {label}
    </label>
  );
}
