import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Entries, Form } from "./form.js";
import { announce } from "./toast.js";

interface ActionProps {
  label: string;
  /** Names the dialog, and describes the button among its twins in a table. */
  title: string;
  /** What will happen. */
  lead?: string;
  /** The confirming button; `label` if left out. */
  submit?: string;
  tone?: "primary" | "danger";
  /** Returns the sentence to announce. */
  onSubmit(entries: Entries): Promise<string>;
  onDone?(): void;
  children?: ComponentChildren;
}

/** A button that asks first. The native dialog holds the focus, closes on Escape and hands the focus back. */
export function Action({ label, title, lead, submit, tone, onSubmit, onDone, children }: ActionProps): VNode {
  const [open, setOpen] = useState(false);
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => dialog.current?.showModal(), [open]);

  async function act(entries: Entries): Promise<void> {
    announce(await onSubmit(entries));
    dialog.current?.close();
    onDone?.();
  }

  return (
    <>
      <button type="button" class={tone} title={title} aria-haspopup="dialog" onClick={() => setOpen(true)}>
        {label}
      </button>
      {open && (
        <dialog ref={dialog} class="panel" aria-labelledby={id} onClose={() => setOpen(false)}>
          <h2 id={id}>{title}</h2>
          <Form
            submit={submit ?? label}
            danger={tone === "danger"}
            onSubmit={act}
            onCancel={() => dialog.current?.close()}
          >
            {lead && <p class="muted">{lead}</p>}
            {children}
          </Form>
        </dialog>
      )}
    </>
  );
}
