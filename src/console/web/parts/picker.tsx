import type { VNode } from "preact";
import { useEffect, useId, useState } from "preact/hooks";
import type { Account } from "../../../../gen/tenantry/v1/account_pb.js";
import { text } from "../language.js";
import { useLoad } from "../use-load.js";
import { type Choice, Select } from "./fields.js";
import { Problem } from "./loaded.js";

const TYPING_PAUSE_MS = 200;
const MATCHES = 20;

interface PickerProps {
  label: string;
  searchLabel: string;
  name: string;
  /** The id of the record that is chosen at first. The picker searches for it until the person types something. */
  initial?: string;
  /** The label of the empty choice. If it is left out, a choice is required. */
  none?: string;
  search(request: { query: string; pageSize: number }): Promise<Choice[]>;
}

export function accountChoice({ id, name, email }: Account): Choice {
  return [id, email ? `${name} (${email})` : id];
}

/** Chooses one of more records than a list can hold: a search box narrows a native select. */
export function Picker({ label, searchLabel, name, initial = "", none, search }: PickerProps): VNode {
  const id = useId();
  const [typed, setTyped] = useState<string>();
  const [query, setQuery] = useState(initial);
  useEffect(() => {
    const timer = setTimeout(() => setQuery(typed?.trim() ?? query), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  const load = useLoad(async () => ({ query, matches: await search({ query, pageSize: MATCHES }) }), [query]);

  // Matches for older text are never offered, so that a quick Enter cannot pick the wrong record.
  const settled = load.value?.query === (typed?.trim() ?? query) ? load.value : undefined;
  const matches = settled?.matches ?? [];
  const blank = !settled ? text.loading : matches.length === 0 ? text.noMatches : (none ?? text.choose);
  const onlyMatch = query && matches.length === 1;
  return (
    <div class="picker">
      <div class="field">
        <label for={id}>{searchLabel}</label>
        <input id={id} type="search" autocomplete="off" onInput={(event) => setTyped(event.currentTarget.value)} />
      </div>
      <Select
        label={label}
        name={name}
        required={!none || Boolean(typed?.trim() ?? query)}
        choices={onlyMatch ? matches : [["", blank], ...matches]}
      />
      {load.error !== undefined && <Problem error={load.error} />}
    </div>
  );
}
