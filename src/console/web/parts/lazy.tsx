import type { FunctionComponent } from "preact";
import { useLoad } from "../use-load.js";
import { Loaded } from "./loaded.js";

/** A component whose code is fetched when it is first shown. */
export function lazy<Props extends object>(
  fetchCode: () => Promise<FunctionComponent<Props>>,
): FunctionComponent<Props> {
  let code: { Component: FunctionComponent<Props> } | undefined;
  return function Lazy(props) {
    const load = useLoad(async () => {
      code ??= { Component: await fetchCode() };
    }, []);
    // Only a reload helps here: a browser never repeats a failed import, and after an upgrade the file has another
    // name.
    const reload = (): void => location.reload();
    return <Loaded load={{ ...load, value: code, reload }}>{({ Component }) => <Component {...props} />}</Loaded>;
  };
}
