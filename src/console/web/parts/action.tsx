import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { text } from "../language.js";
import { type Entries, Form } from "./form.js";
import { announce } from "./toast.js";

interface ButtonProps {
  label: string;
  /** Names the dialog, and describes the button among its twins in a table. `label` if left out. */
  title?: string;
  tone?: "primary" | "danger";
  onDone?(): void;
}

interface Step {
  /** A sentence that tells the person what will happen. */
  lead?: string;
  /** The confirming button; `label` if left out. */
  submit?: string;
  children?: ComponentChildren;
  /** `carried` is what the previous step returned, such as a token. The last step returns the sentence to announce. */
  onSubmit(entries: Entries, carried: string): Promise<string>;
}

/** A button that asks first, in steps. The native dialog holds the focus, closes on Escape and hands the focus back. */
export function Steps({ label, title = label, tone, onDone, steps }: ButtonProps & { steps: Step[] }): VNode {
  const [progress, setProgress] = useState<{ index: number; carried: string }>();
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    if (dialog.current?.open) dialog.current.querySelector<HTMLElement>("input, button")?.focus();
    else dialog.current?.showModal();
  }, [progress]);
  const { index = 0, carried = "" } = progress ?? {};
  const step = progress && steps[index];

  async function act(entries: Entries): Promise<void> {
    const result = (await step?.onSubmit(entries, carried)) ?? "";
    // A dialog that was closed meanwhile stays closed.
    if (index + 1 < steps.length) return setProgress((now) => now && { index: index + 1, carried: result });
    announce(result);
    dialog.current?.close();
    onDone?.();
  }

  return (
    <>
      <button
        type="button"
        class={tone}
        title={title}
        aria-haspopup="dialog"
        onClick={() => setProgress({ index: 0, carried: "" })}
      >
        {label}
      </button>
      {step && (
        <dialog ref={dialog} class="panel" aria-labelledby={id} onClose={() => setProgress(undefined)}>
          {steps.length > 1 && <small>{text.step(index + 1, steps.length)}</small>}
          <h2 id={id}>{title}</h2>
          <Form
            key={index}
            submit={step.submit ?? label}
            danger={tone === "danger"}
            onSubmit={act}
            onCancel={() => dialog.current?.close()}
          >
            {step.lead && <p class="muted">{step.lead}</p>}
            {step.children}
          </Form>
        </dialog>
      )}
    </>
  );
}

export function Action(props: ButtonProps & Step): VNode {
  return <Steps {...props} steps={[props]} />;
}

interface ConfirmProps extends ButtonProps {
  lead: string;
  call(): Promise<unknown>;
  /** The message to show when the call has succeeded. */
  done?: string;
}

/** An action with nothing to fill in. Its button has the danger style unless `tone` says otherwise. */
export function Confirm({ call, done = text.done, ...action }: ConfirmProps): VNode {
  return <Action tone="danger" {...action} onSubmit={() => call().then(() => done)} />;
}
