import { useLayoutEffect, useReducer } from "preact/hooks";

/** Something that happens outside the component tree, such as a change of address or language. */
export class Signal {
  readonly #listeners = new Set<() => void>();

  emit(): void {
    for (const listener of [...this.#listeners]) listener();
  }

  /** Returns a function that stops listening. */
  listen(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }
}

/** Renders the component again at each emission, and returns how many it has seen. */
export function useSignal(signal: Signal): number {
  const [count, increment] = useReducer<number, void>((seen) => seen + 1, 0);
  useLayoutEffect(() => signal.listen(increment), [signal]);
  return count;
}
