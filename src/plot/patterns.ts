import { AkmeError } from "../errors.js";
import { boundsOf, findPlaceholders } from "../io/geo/placeholders.js";
import { checkArray, integer } from "../options.js";
import { emptyBox, widenBox } from "../points/chunks.js";
import { concatenate, pickRows } from "../points/pick.js";
import { openPoints, toColumns } from "../points/reader.js";
import type { PlanarPoints, Points } from "../points/reader.js";
import { toDomain } from "../points/window.js";
import type { Window } from "../points/window.js";
import { Random } from "../stats/random.js";
import { MUTED, figure, legend, shortLabel } from "./figure.js";
import type { LegendEntry } from "./figure.js";
import type { Frame } from "./frame.js";
import { checkMap, mapFrame, offMapEntries, padded, windowRing } from "./map.js";
import type { MapOptions } from "./map.js";
import { markup } from "./markup.js";
import type { Markup } from "./markup.js";

export interface PatternsOptions extends MapOptions {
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
function thinned({ x, y }: PlanarPoints, shown: number, { place }: Frame): Markup[] {
  const random = new Random(1);
  return Array.from({ length: shown }, (_, i) => {
    const [from, to] = [i, i + 1].map((run) => Math.floor((run * x.length) / shown));
    const index = from + random.below(to - from);
    const [across, down] = place(x[index], y[index]);
    return markup`M${across} ${down}h0`;
  });
}

export function joined(patterns: readonly PlanarPoints[]): PlanarPoints {
  const [x, y] = (["x", "y"] as const).map((axis) =>
    concatenate(
      Float64Array,
      patterns.map((pattern) => pattern[axis]),
    ),
  );
  return { x, y };
}

/** The patterns without the far points that would shrink all others to a dot, and how many those are. */
export function withoutStrays(patterns: readonly PlanarPoints[]): { kept: PlanarPoints[]; strays: number } {
  const strays = new Set(findPlaceholders(joined(patterns))?.rows);
  if (strays.size === 0) return { kept: [...patterns], strays: 0 };
  let row = 0;
  const kept = patterns.map((pattern) =>
    pickRows(
      pattern,
      Array.from(pattern.x.keys()).filter(() => !strays.has(row++)),
    ),
  );
  return { kept, strays: strays.size };
}

/**
 * The patterns on one map, as SVG text.
 *
 * @example plotPatterns([cases, controls], { labels: ["cases", "controls"], unit: "km" })
 */
export function plotPatterns(patterns: readonly Points[], options: PatternsOptions = {}): string {
  checkArray(patterns, "plotPatterns takes an array of patterns");
  const width = checkMap(options, ["labels", "window", "maxPoints"], "plotPatterns");
  const { title = "The patterns", maxPoints = 2500, labels = [] } = options;
  integer("maxPoints", maxPoints, 1, 1e6);
  if (patterns.length > MOST_PATTERNS) {
    throw new AkmeError(
      "limit-exceeded",
      `plotPatterns was given ${patterns.length} patterns; the limit is ${MOST_PATTERNS}.`,
    );
  }
  const given = Array.from(patterns, (points, i) => {
    const [x, y] = toColumns(openPoints(points, 2, `Pattern ${i}`));
    return { x, y };
  });
  const domain = options.window === undefined ? undefined : toDomain(options.window, 2);
  const { kept, strays } = withoutStrays(given);
  const box = emptyBox(2);
  for (const pattern of kept) if (pattern.x.length > 0) widenBox(box, boundsOf(pattern));
  if (domain) widenBox(box, domain.box);
  if (box[0] > box[2])
    throw new AkmeError("too-few-points", "plotPatterns was given no points and no window.");
  const map = mapFrame(padded(box), width, options);

  const layers = kept
    .map((pattern, i) => ({ pattern, i, shown: Math.min(pattern.x.length, maxPoints) }))
    // The smallest pattern goes on top, with the largest marks.
    .sort((a, b) => b.shown - a.shown)
    .map(({ pattern, i, shown }) =>
      marks(
        i,
        Math.max(2.2, Math.min(6.5, width / 4.5 / Math.sqrt(shown + 1))),
        shown > 500 ? 0.65 : 0.9,
        thinned(pattern, shown, map),
      ),
    );

  const entries = given.slice(0, MOST_IN_LEGEND).map(({ x: { length: count } }, i): LegendEntry => {
    const amount = `${count > maxPoints ? `${maxPoints.toLocaleString("en")} of ` : ""}${count.toLocaleString("en")}`;
    return [
      marks(i, 8, 1, markup`M0 0h0`),
      `${shortLabel(labels[i] ?? String.fromCharCode(97 + i), width)} (${amount})`,
    ];
  });
  if (given.length > MOST_IN_LEGEND) entries.push([markup``, `and ${given.length - MOST_IN_LEGEND} more`]);
  entries.push(...offMapEntries(strays));
  const key = legend(entries, map.bottom, width);
  const border =
    domain &&
    markup`<path d="${map.trace(windowRing(domain))}" fill="${map.land ? "none" : "#f6f7f9"}" stroke="${MUTED}"/>`;
  return figure(
    width,
    key.bottom,
    title,
    `A map of points: ${entries.map(([, text]) => text).join(", ")}.`,
    markup`${map.land}${border}${layers}${map.axes}${key.body}`,
  );
}
