/** WCAG 2's least contrast for ordinary text. */
const READABLE = 4.5;
const STEPS = 50;

function channelsOf(color: string): number[] {
  return [...Buffer.from(color.replace("#", ""), "hex")];
}

function luminance(channels: number[]): number {
  const [red = 0, green = 0, blue = 0] = channels
    .map((channel) => channel / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/**
 * Returns `color` if text in that colour is readable on the background, or else its nearest readable shade. Colours are
 * `#rrggbb`.
 */
export function readableOn(background: string, color: string): string {
  const ground = luminance(channelsOf(background)) + 0.05;
  const end = ground > 0.23 ? 0 : 255;
  const shades = Array.from({ length: STEPS }, (_, step) =>
    channelsOf(color).map((channel) => Math.round(channel + ((end - channel) * step) / STEPS)),
  );
  const readable = shades.find((shade) => {
    const ink = luminance(shade) + 0.05;
    return Math.max(ink / ground, ground / ink) >= READABLE;
  });
  return `#${Buffer.from(readable ?? [end, end, end]).toString("hex")}`;
}
