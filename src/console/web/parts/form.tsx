import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { tenants } from "../api.js";
import { fieldOf, reasonOf } from "../failures.js";
import { text } from "../language.js";
import { setQuery } from "../router.js";
import { CodeField } from "./fields.js";
import { Problem } from "./loaded.js";

export interface Entries {
  /** Returns a field's value, or the empty string if the form has no such field. */
  get(name: string): string;
  /** Whether a checkbox is ticked. */
  has(name: string): boolean;
  all(name: string): string[];
}

interface FormProps {
  submit: string;
  danger?: boolean;
  onSubmit(entries: Entries): Promise<unknown>;
  onCancel?(): void;
  onEdit?(): void;
  children?: ComponentChildren;
}

function entriesOf(form: HTMLFormElement): Entries {
  const data = new FormData(form);
  return {
    get: (name) => String(data.get(name) ?? ""),
    has: (name) => data.has(name),
    all: (name) => data.getAll(name).map(String),
  };
}

/**
 * A form that has one submission in flight at a time. On a refusal it keeps what was typed, says why, and goes to the
 * field at fault. If the server
 * wants the owner's proof first, the form has a code mailed, and gains a field for it.
 */
export function Form({ submit, danger, onSubmit, onCancel, onEdit, children }: FormProps): VNode {
  const [state, setState] = useState<{ busy?: boolean; error?: unknown }>({});
  const [proofToken, setProofToken] = useState("");
  const sending = useRef(false);

  async function submitWithProof(entries: Entries): Promise<void> {
    try {
      // Only a sign-on session is asked, and its current workspace is always the one that it signed on to.
      if (proofToken) await tenants.completeOwnerProof({ token: proofToken, code: entries.get("code") });
      setProofToken("");
      await onSubmit(entries);
    } catch (error) {
      const reason = reasonOf(error);
      const codeExpired = proofToken && reason === "TOKEN_INVALID";
      if (reason !== "OWNER_PROOF_REQUIRED" && !codeExpired) throw error;
      setProofToken((await tenants.startOwnerProof({})).token);
    }
  }

  async function send(form: HTMLFormElement): Promise<void> {
    if (sending.current) return;
    sending.current = true;
    setState({ busy: true });
    form.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
    try {
      await submitWithProof(entriesOf(form));
      setState({});
    } catch (error) {
      setState({ error });
      const input = form.elements.namedItem(fieldOf(error) ?? "");
      if (input instanceof HTMLElement) {
        input.setAttribute("aria-invalid", "true");
        input.focus();
      }
    } finally {
      sending.current = false;
    }
  }

  return (
    <form
      class="stack"
      onInput={onEdit}
      onSubmit={(event) => {
        event.preventDefault();
        void send(event.currentTarget);
      }}
    >
      {children}
      {proofToken && (
        <>
          <p class="notice" role="status">
            {text.ownerProofAsked}
          </p>
          <CodeField key={proofToken} takeFocus />
        </>
      )}
      {state.error !== undefined && <Problem error={state.error} />}
      <div class="row buttons">
        {/* First, so that a bare confirmation opens with the focus on the harmless choice. */}
        {onCancel && (
          <button type="button" onClick={onCancel}>
            {text.cancel}
          </button>
        )}
        <button type="submit" class={danger ? "primary danger" : "primary"} aria-disabled={state.busy}>
          {submit}
        </button>
      </div>
    </form>
  );
}

/** A form of filters. It copies its fields into the page's query string, from which the page reads them. */
export function Filters({ submit, children }: { submit?: string; children: ComponentChildren }): VNode {
  return (
    <form
      class="filters"
      onSubmit={(event) => {
        event.preventDefault();
        const entries = [...new FormData(event.currentTarget)];
        setQuery(Object.fromEntries(entries.map(([name, value]) => [name, String(value).trim()])));
      }}
    >
      {children}
      <button type="submit">{submit ?? text.search}</button>
    </form>
  );
}
