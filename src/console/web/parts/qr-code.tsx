import type { VNode } from "preact";
import { encode } from "uqr";

/** The code is black on white in either theme, since not every scanner reads white on black. */
export function QrCode({ content, label }: { content: string; label: string }): VNode {
  const { size, data } = encode(content, { border: 4, ecc: "M" });
  const squares = data.flatMap((row, y) => row.flatMap((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : [])));
  return (
    <svg class="qr" role="img" aria-label={label} viewBox={`0 0 ${size} ${size}`} shape-rendering="crispEdges">
      <rect width={size} height={size} fill="#fff" />
      <path d={squares.join("")} fill="#000" />
    </svg>
  );
}
