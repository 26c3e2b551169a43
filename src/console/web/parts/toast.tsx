import type { VNode } from "preact";
import { describeFailure } from "../failures.js";
import { languageChanged } from "../language.js";
import { Signal, useSignal } from "../signal.js";

const SHOWN_MS = 5000;
const changed = new Signal();
let message = "";
let timer: number | undefined;

/** Shows how an action ended, and announces it to screen readers. */
export function announce(sentence: string): void {
  message = sentence;
  changed.emit();
  clearTimeout(timer);
  if (sentence) timer = setTimeout(() => announce(""), SHOWN_MS);
}

export function announceFailure(error: unknown): void {
  announce(describeFailure(error));
}

languageChanged.listen(() => announce(""));

export function Toast(): VNode {
  useSignal(changed);
  return (
    <div class="toast" role="status">
      {message && <p>{message}</p>}
    </div>
  );
}
