import { contours } from "d3-contour";
import { interpolateRdBu } from "d3-scale-chromatic";
import type { DifferenceMap } from "../difference/difference-map.js";
import { AkmeError, quote } from "../errors.js";
import { choice } from "../options.js";
import {
  COLOUR_BAR_HEIGHT,
  INK,
  RULE,
  checkFigure,
  colourBar,
  figure,
  legend,
  shortLabel,
  swatch,
} from "./figure.js";
import type { FigureOptions, LegendEntry } from "./figure.js";
import { frame } from "./frame.js";
import { brief, markup } from "./markup.js";
import type { Markup } from "./markup.js";

export interface DifferencePlotOptions extends FigureOptions {
  /** The names of a and b. */
  labels?: readonly string[];
  /** What the colours show. Default "difference". */
  value?: "difference" | "z";
}

/** An odd number, so that the middle band is centred on zero. */
const BANDS = 17;
const MASK = "#d9dde3";

/**
 * A difference map as SVG text: red where a is denser, blue where b is, with significant areas outlined.
 *
 * @example plotDifference(differenceMap(cases, controls), { labels: ["cases", "controls"] })
 */
export function plotDifference(map: DifferenceMap, options: DifferencePlotOptions = {}): string {
  const width = checkFigure(options, ["labels", "value"], "plotDifference");
  const value = choice("value", options.value, ["difference", "z"]);
  if (
    !map?.extent ||
    ![map.difference, map.z, map.adjustedP, map.masked].every(
      (grid) => grid?.length === map.width * map.height,
    )
  ) {
    throw new AkmeError(
      "invalid-argument",
      `plotDifference takes the result of differenceMap, not ${quote(map)}.`,
    );
  }
  const { title = "Where they differ", unit } = options;
  const [a, b] = [options.labels?.[0] ?? "a", options.labels?.[1] ?? "b"].map((label) =>
    shortLabel(label, width),
  );
  const view = frame(map.extent, width, unit);
  const [left, bottom, right] = map.extent;
  const cell = (right - left) / map.width;
  const tracer = contours().size([map.width, map.height]);
  /** The outline of the cells at or above a level. */
  const above = (values: number[], level: number): Markup[] =>
    tracer
      .contour(values, level)
      .coordinates.flat()
      .map(
        (ring) =>
          markup`${ring.map(([i, j], k) => markup`${k ? "L" : "M"}${view.x(left + i * cell)} ${view.y(bottom + j * cell)}`)}Z`,
      );

  const values = Array.from(map[value]);
  // Scaling z to at least 4 keeps a map of mere noise pale.
  const limit =
    values.reduce(
      (most, each, i) => (map.masked[i] ? most : Math.max(most, Math.abs(each))),
      value === "z" ? 4 : 0,
    ) || 1;
  const colours = Array.from({ length: BANDS }, (_, band) =>
    interpolateRdBu(0.9 - (0.8 * band) / (BANDS - 1)),
  );
  const bands = colours.map(
    (colour, band) =>
      markup`<path d="${above(values, band === 0 ? -Number.MAX_VALUE : limit * ((2 * band) / BANDS - 1))}" fill="${colour}"/>`,
  );
  const significant = above(
    Array.from(map.adjustedP, (p) => -Math.log(Math.max(p, 1e-30))),
    -Math.log(map.alpha),
  );
  const mask = above(Array.from(map.masked), 0.5);

  const verdict =
    significant.length > 0 ? `significant at ${map.alpha}, adjusted` : `nowhere significant at ${map.alpha}`;
  const entries: LegendEntry[] = [[swatch("none", INK, 1.6), verdict]];
  if (mask.length > 0) entries.push([swatch(MASK, RULE), "no data"]);
  entries.push([markup``, `bandwidth ${brief(map.sigma)}${unit ? ` ${unit}` : ""}`]);
  const key = legend(entries, view.bottom + COLOUR_BAR_HEIGHT, width);
  const measure = value === "z" ? "z-score" : `density per ${unit ? `${shortLabel(unit, width)}²` : "unit²"}`;
  const bar = colourBar(
    colours,
    [`more ${b}`, `more ${a}`],
    [
      [0, `−${brief(limit)}`],
      [0.5, measure],
      [1, `+${brief(limit)}`],
    ],
    view.bottom,
    width,
  );
  const body = markup`<g fill-rule="evenodd">${bands}<path d="${mask}" fill="${MASK}" stroke="${MASK}"/></g>
<path class="significant" d="${significant}" fill="none" stroke="${INK}" stroke-width="1.6" stroke-linejoin="round"/>${view.axes}${bar}${key.body}`;
  return figure(
    width,
    key.bottom,
    title,
    `The smoothed density of ${a} less that of ${b}; ${verdict}.`,
    body,
  );
}
