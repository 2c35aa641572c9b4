import { AkmeError } from "../errors.js";
import { kernelFor } from "../kernel/backend.js";
import { checkArray, integer } from "../options.js";
import { emptyBox, forEachChunk, widenBox } from "../points/chunks.js";
import { openPoints } from "../points/reader.js";
import type { PointReader, Points } from "../points/reader.js";
import { toDomain } from "../points/window.js";
import type { Window } from "../points/window.js";
import { Random } from "../stats/random.js";
import { MUTED, checkFigure, figure, legend, shortLabel } from "./figure.js";
import type { FigureOptions, LegendEntry } from "./figure.js";
import { frame } from "./frame.js";
import type { Frame } from "./frame.js";
import { markup } from "./markup.js";
import type { Markup } from "./markup.js";

export interface PatternsOptions extends FigureOptions {
  /** One for each pattern. Default: a, b, c, … */
  labels?: readonly string[];
  /** Drawn as an outline. */
  window?: Window;
  /** A larger pattern is thinned to this many points, and the legend says so. Default 2,500. */
  maxPoints?: number;
}

/** Okabe and Ito's colours, which stay distinct under colour blindness. The first two match the difference map's ends. */
const COLOURS = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const MOST_PATTERNS = 1000;
const MOST_IN_LEGEND = 2 * COLOURS.length;

/** Zero-length strokes, whose caps are the marks. Square caps take over when the colours run out. */
function marks(pattern: number, size: number, opacity: number, path: Markup | Markup[]): Markup {
  const cap = Math.floor(pattern / COLOURS.length) % 2 ? "square" : "round";
  return markup`<path d="${path}" fill="none" stroke="${COLOURS[pattern % COLOURS.length]}" stroke-width="${size}" stroke-linecap="${cap}" stroke-opacity="${opacity}"/>`;
}

/** One random point from each of `shown` equal runs, so that neither order nor period in the input shows. */
function thinned(reader: PointReader, shown: number, { x, y }: Frame): Markup[] {
  const random = new Random(1);
  const point = new Float64Array(2);
  return Array.from({ length: shown }, (_, i) => {
    const [from, to] = [i, i + 1].map((run) => Math.floor((run * reader.count) / shown));
    const index = from + random.below(to - from);
    for (const axis of [0, 1]) reader.read(axis, index, 1, point, axis);
    return markup`M${x(point[0])} ${y(point[1])}h0`;
  });
}

/**
 * The patterns on one map, as SVG text.
 *
 * @example plotPatterns([cases, controls], { labels: ["cases", "controls"], unit: "km" })
 */
export function plotPatterns(patterns: readonly Points[], options: PatternsOptions = {}): string {
  checkArray(patterns, "plotPatterns takes an array of patterns");
  const width = checkFigure(options, ["labels", "window", "maxPoints"], "plotPatterns");
  const { title = "The patterns", maxPoints = 2500, labels = [] } = options;
  integer("maxPoints", maxPoints, 1, 1e6);
  if (patterns.length > MOST_PATTERNS) {
    throw new AkmeError(
      "limit-exceeded",
      `plotPatterns was given ${patterns.length} patterns; the limit is ${MOST_PATTERNS}.`,
    );
  }
  const readers = Array.from(patterns, (points, i) => openPoints(points, 2, `Pattern ${i}`));
  const domain = options.window === undefined ? undefined : toDomain(options.window, 2);
  const box = emptyBox(2);
  for (const reader of readers) forEachChunk(reader, kernelFor("auto"), box);
  if (domain) widenBox(box, domain.box);
  if (box[0] > box[2])
    throw new AkmeError("too-few-points", "plotPatterns was given no points and no window.");
  const pad = 0.02 * Math.max(box[2] - box[0], box[3] - box[1]);
  const map = frame(
    box.map((edge, i) => (i < 2 ? edge - pad : edge + pad)),
    width,
    options.unit,
  );

  const [left, bottom, right, top] = domain?.box ?? [];
  const outline =
    domain &&
    (domain.vertices ?? [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ]);
  const layers = readers
    .map((reader, i) => ({ reader, i, shown: Math.min(reader.count, maxPoints) }))
    // The smallest pattern goes on top, with the largest marks.
    .sort((a, b) => b.shown - a.shown)
    .map(({ reader, i, shown }) =>
      marks(
        i,
        Math.max(2.2, Math.min(6.5, width / 4.5 / Math.sqrt(shown + 1))),
        shown > 500 ? 0.65 : 0.9,
        thinned(reader, shown, map),
      ),
    );

  const entries = readers.slice(0, MOST_IN_LEGEND).map(({ count }, i): LegendEntry => {
    const amount = `${count > maxPoints ? `${maxPoints.toLocaleString("en")} of ` : ""}${count.toLocaleString("en")}`;
    return [
      marks(i, 8, 1, markup`M0 0h0`),
      `${shortLabel(labels[i] ?? String.fromCharCode(97 + i), width)} (${amount})`,
    ];
  });
  if (readers.length > MOST_IN_LEGEND)
    entries.push([markup``, `and ${readers.length - MOST_IN_LEGEND} more`]);
  const key = legend(entries, map.bottom, width);
  const border =
    outline &&
    markup`<polygon points="${outline.map(([x, y]) => markup`${map.x(x)},${map.y(y)} `)}" fill="#f6f7f9" stroke="${MUTED}"/>`;
  return figure(
    width,
    key.bottom,
    title,
    `A map of points: ${entries.map(([, text]) => text).join(", ")}.`,
    markup`${border}${layers}${map.axes}${key.body}`,
  );
}
