import { useEffect, useState } from "preact/hooks";

export interface Load<T> {
  /** The value is kept during a reload, so that the page does not flash and the focus stays where it is. */
  value?: T;
  error?: unknown;
  busy: boolean;
  reload(): void;
}

/** Fetches now and whenever `inputs` change. An answer that a newer request has overtaken is dropped. */
export function useLoad<T>(fetchValue: () => Promise<T>, inputs: unknown[]): Load<T> {
  const [state, setState] = useState<Omit<Load<T>, "reload">>({ busy: true });
  const [round, setRound] = useState(0);
  useEffect(() => {
    let wanted = true;
    setState(({ value }) => ({ value, busy: true }));
    fetchValue().then(
      (value) => wanted && setState({ value, busy: false }),
      (error: unknown) => wanted && setState({ error, busy: false }),
    );
    return () => {
      wanted = false;
    };
  }, [round, ...inputs]);
  return { ...state, reload: () => setRound((done) => done + 1) };
}
