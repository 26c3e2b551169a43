import type { VNode } from "preact";
import type { ResourceType } from "../../../../../gen/tenantry/v1/permission_pb.js";
import { text } from "../../language.js";

const ROW = 56;
const LETTER = 8;
const BEND = 22;

/**
 * A box for each type, one under the other, and an arc from each to the types that it may lie in. Types that may lie
 * in each other are drawn too.
 */
export function TypeDiagram({ types }: { types: ResourceType[] }): VNode {
  const arcs = types.flatMap(({ parents }, from) =>
    parents.map((parent) => ({ from, to: types.findIndex(({ name }) => name === parent) })),
  );
  const reachOf = ({ from, to }: { from: number; to: number }): number => BEND * (2 + Math.abs(from - to));
  const left = Math.max(2, ...arcs.map((arc) => reachOf(arc) * 0.75 + 4));
  const box = 28 + LETTER * Math.max(0, ...types.map(({ name }) => name.length));
  const notes = types.map(({ actions, levels }) => [
    actions.join(", "),
    levels.length > 0 ? text.levelsAre(levels.map(({ name }) => name).join(", ")) : "",
  ]);
  const width = left + box + 40 + LETTER * Math.max(0, ...notes.flat().map((note) => note.length));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it.
    <section class="panel diagram" aria-label={text.types} tabIndex={0}>
      <svg width={width} height={types.length * ROW} role="img">
        <title>
          {types
            .map(({ name, parents }) => (parents.length > 0 ? text.liesWithin(name, parents.join(", ")) : name))
            .join("; ")}
        </title>
        {arcs.map((arc) => {
          const [start, end, far] = [arc.from * ROW + 37, arc.to * ROW + 19, left - reachOf(arc)];
          return (
            <g key={`${arc.from} ${arc.to}`}>
              <path class="arc" d={`M${left} ${start}C${far} ${start} ${far} ${end} ${left - 6} ${end}`} />
              <path class="head" d={`M${left} ${end}l-8 -4v8z`} />
            </g>
          );
        })}
        {types.map(({ name }, index) => (
          <g key={name} transform={`translate(${left} ${index * ROW})`}>
            <rect y={8} width={box} height={40} rx={8} />
            <text x={14} y={33}>
              {name}
            </text>
            <text class="note" x={box + 14} y={notes[index]?.[1] ? 24 : 33}>
              {notes[index]?.[0]}
            </text>
            <text class="note" x={box + 14} y={42}>
              {notes[index]?.[1]}
            </text>
          </g>
        ))}
      </svg>
    </section>
  );
}
