import { scaleLinear } from "d3-scale";
import { CHARACTER, MARGIN, MUTED, RULE, withUnit } from "./figure.js";
import { markup } from "./markup.js";
import type { Markup } from "./markup.js";

/** A map's axes, with one scale for both. */
export interface Frame {
  x(value: number): number;
  y(value: number): number;
  readonly axes: Markup;
  readonly bottom: number;
}

/** Neither side is drawn shorter than this share of the other: the box is widened instead. */
const SLIMMEST = 0.25;

export function frame(box: readonly number[], width: number, unit: string | undefined): Frame {
  const longest = Math.max(box[2] - box[0], box[3] - box[1]) || 1e-6 * Math.max(...box.map(Math.abs)) || 1;
  const [across, up] = [0, 1].map((axis) => {
    const half = Math.max(box[axis + 2] - box[axis], SLIMMEST * longest) / 2;
    const middle = (box[axis] + box[axis + 2]) / 2;
    return scaleLinear().domain([middle - half, middle + half]);
  });
  const [spanX, spanY] = [across, up].map((scale) => scale.domain()[1] - scale.domain()[0]);
  const ticks = (scale: typeof up, count: number) => {
    const magnitude = Math.max(...scale.domain().map(Math.abs));
    const format = scale.tickFormat(count, magnitude >= 1e9 || magnitude < 1e-4 ? "~e" : "f");
    return scale.ticks(count).map((value) => ({ value, text: format(value) }));
  };
  const widest = (list: { text: string }[]) =>
    CHARACTER * Math.max(...list.map(({ text }) => text.length), 1);

  const yTicks = ticks(up, Math.max(2, (6 * spanY) / longest));
  const gutter = Math.min(width / 3, MARGIN + 22 + widest(yTicks));
  const room = width - gutter - MARGIN - 6;
  const pixels = room / longest;
  const left = gutter + (room - spanX * pixels) / 2;
  const [right, height] = [left + spanX * pixels, spanY * pixels];
  across.range([left, right]);
  up.range([height, 0]);
  const xTicks = ticks(
    across,
    Math.max(1, Math.min(6, (right - left) / (1.5 * widest(ticks(across, 6)) + 24))),
  );

  const axes = markup`<g fill="${MUTED}">
<rect x="${left}" width="${right - left}" height="${height}" fill="none" stroke="${RULE}"/>
${xTicks.map(({ value, text }) => markup`<path d="M${across(value)} ${height}v4" stroke="${MUTED}"/><text x="${across(value)}" y="${height + 17}" text-anchor="middle">${text}</text>`)}
${yTicks.map(({ value, text }) => markup`<path d="M${left} ${up(value)}h-4" stroke="${MUTED}"/><text x="${left - 7}" y="${up(value) + 4}" text-anchor="end">${text}</text>`)}
<text x="${(left + right) / 2}" y="${height + 34}" text-anchor="middle">${withUnit("x", unit)}</text>
<text transform="translate(${left - gutter + MARGIN + 8} ${height / 2}) rotate(-90)" text-anchor="middle">${withUnit("y", unit)}</text>
</g>`;
  return { x: across, y: up, axes, bottom: height + 44 };
}
