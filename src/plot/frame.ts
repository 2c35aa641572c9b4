import { scaleLinear } from "d3-scale";
import { CHARACTER, MARGIN, MUTED, withUnit } from "./figure.js";
import { markup } from "./markup.js";
import type { Markup } from "./markup.js";

export type Position = readonly number[];

/** A map's place in a figure: how it turns the plane into pixels, and what is drawn under and over its contents. */
export interface Frame {
  /** In pixels. The top is at 0. */
  readonly left: number;
  readonly right: number;
  readonly height: number;
  place(x: number, y: number): Position;
  /** The point of the plane at a pixel, unless that is off the globe. */
  pointAt(x: number, y: number): Position | undefined;
  /** Path data for a ring of the plane, cut to the map. */
  trace(ring: readonly Position[]): Markup;
  readonly land?: Markup;
  readonly axes: Markup;
  /** Where the key may start. */
  readonly bottom: number;
}

/** Neither side is drawn shorter than this share of the other: the box is widened instead. */
const SLIMMEST = 0.25;

/** The box that is drawn to show this one. */
export function drawnBox(box: readonly number[]): number[] {
  const longest = Math.max(box[2] - box[0], box[3] - box[1]) || 1e-6 * Math.max(...box.map(Math.abs)) || 1;
  return [0, 1, 2, 3].map((edge) => {
    const [low, high] = [box[edge % 2], box[(edge % 2) + 2]];
    const half = Math.max(high - low, SLIMMEST * longest) / 2;
    return (low + high) / 2 + (edge < 2 ? -half : half);
  });
}

export function ringPath(pixels: readonly Position[]): Markup {
  return markup`${pixels.map(([x, y], i) => markup`${i ? "L" : "M"}${x} ${y}`)}Z`;
}

/** A box at one scale for both axes, as large as fits to the right of a gutter. */
export function fitBox(
  box: readonly number[],
  width: number,
  gutter: number,
): Omit<Frame, "axes" | "bottom"> {
  const [spanX, spanY] = [box[2] - box[0], box[3] - box[1]];
  const room = width - gutter - MARGIN - 6;
  const pixels = room / Math.max(spanX, spanY);
  const left = gutter + (room - spanX * pixels) / 2;
  const [right, height] = [left + spanX * pixels, spanY * pixels];
  const place = (x: number, y: number) => [left + (x - box[0]) * pixels, (box[3] - y) * pixels];
  const within = (value: number, axis: number) => Math.max(box[axis], Math.min(box[axis + 2], value));
  return {
    left,
    right,
    height,
    place,
    pointAt: (x, y) => [box[0] + (x - left) / pixels, box[3] - y / pixels],
    trace: (ring) => ringPath(ring.map(([x, y]) => place(within(x, 0), within(y, 1)))),
  };
}

/** A label at a pixel along the bottom or the left of a map. */
export interface Tick {
  at: number;
  text: string;
}

export function widest(ticks: readonly Pick<Tick, "text">[]): number {
  return CHARACTER * Math.max(...ticks.map(({ text }) => text.length), 1);
}

export function boxAxes(
  { left, right, height }: Pick<Frame, "left" | "right" | "height">,
  xTicks: readonly Tick[],
  yTicks: readonly Tick[],
): Markup {
  return markup`<rect x="${left}" width="${right - left}" height="${height}" fill="none" stroke="${MUTED}"/>
${xTicks.map(({ at, text }) => markup`<path d="M${at} ${height}v4" stroke="${MUTED}"/><text x="${at}" y="${height + 17}" text-anchor="middle">${text}</text>`)}
${yTicks.map(({ at, text }) => markup`<path d="M${left} ${at}h-4" stroke="${MUTED}"/><text x="${left - 7}" y="${at + 4}" text-anchor="end">${text}</text>`)}`;
}

export function planarFrame(given: readonly number[], width: number, unit: string | undefined): Frame {
  const box = drawnBox(given);
  const [across, up] = [0, 1].map((axis) => scaleLinear().domain([box[axis], box[axis + 2]]));
  const [spanX, spanY] = [box[2] - box[0], box[3] - box[1]];
  const ticks = (scale: typeof up, count: number) => {
    const magnitude = Math.max(...scale.domain().map(Math.abs));
    const format = scale.tickFormat(count, magnitude >= 1e9 || magnitude < 1e-4 ? "~e" : "f");
    return scale.ticks(count).map((value) => ({ value, text: format(value) }));
  };

  const yTicks = ticks(up, Math.max(2, (6 * spanY) / Math.max(spanX, spanY)));
  const gutter = Math.min(width / 3, MARGIN + 27 + widest(yTicks));
  const fitted = fitBox(box, width, gutter);
  const { left, right, height, place } = fitted;
  const xTicks = ticks(
    across,
    Math.max(1, Math.min(6, (right - left) / (1.5 * widest(ticks(across, 6)) + 24))),
  );
  const axes = markup`<g fill="${MUTED}">
${boxAxes(
  fitted,
  xTicks.map(({ value, text }) => ({ at: place(value, 0)[0], text })),
  yTicks.map(({ value, text }) => ({ at: place(0, value)[1], text })),
)}
<text x="${(left + right) / 2}" y="${height + 34}" text-anchor="middle">${withUnit("x", unit)}</text>
<text transform="translate(${left - gutter + MARGIN + 8} ${height / 2}) rotate(-90)" text-anchor="middle">${withUnit("y", unit)}</text>
</g>`;
  return { ...fitted, axes, bottom: height + 44 };
}
