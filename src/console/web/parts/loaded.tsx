import type { ComponentChildren, VNode } from "preact";
import { describeFailure } from "../failures.js";
import { text } from "../language.js";
import type { Load } from "../use-load.js";

export function Problem({ error }: { error: unknown }): VNode {
  return (
    <p class="notice bad" role="alert">
      {describeFailure(error)}
    </p>
  );
}

interface LoadedProps<T> {
  load: Load<T>;
  children(value: T): ComponentChildren;
}

/** Shows a placeholder while data loads, an error with a retry button if it fails, and otherwise the data. */
export function Loaded<T>({ load, children }: LoadedProps<T>): ComponentChildren {
  if (load.error) {
    return (
      <div class="placeholder">
        <Problem error={load.error} />
        <button type="button" onClick={load.reload}>
          {text.tryAgain}
        </button>
      </div>
    );
  }
  if (load.value !== undefined) return children(load.value);
  return (
    <p class="placeholder" role="status">
      {text.loading}
    </p>
  );
}
