// The ratio of the two densities on a grid, for drawing.
import { smoother } from "../grid/smooth.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Outcome } from "./analytic.js";
import type { PeakScale } from "./peaks.js";
import type { Region } from "./region.js";
import type { Sheet } from "./sheet.js";
import type { View } from "./views.js";

/** Grids are row by row from the bottom left: the cell in column i and row j is at j × `width` + i. */
export interface Surface {
  width: number;
  height: number;
  /** The grid's outer edges, and the box of the data within them: [xmin, ymin, xmax, ymax]. Cells are square. */
  extent: number[];
  box: number[];
  sigma: number;
  /** The natural log of the first side's smoothed density over the second's, drawn towards 0 where points are few. */
  logRatio: Float64Array;
  /** About how many cells with points lie close by, under a window that narrows as points grow in number. Under 0.5, there is nothing to show. */
  mass: Float64Array;
  /** The local score over the score that is significant, after adjusting for all places and scales. From 1, it is. */
  significance: Float64Array;
  /** How many points lie beyond the grid. */
  offMap: number;
}

/** Each side is given this many more points under each window, at the pooled density. */
const PRIOR = 0.5;
/** The scale of a surface on which nothing is significant. */
const QUIET_SCALE = 2;
/** The chosen scale's significant sites hold this share of the excess that the best scale's do, and the next one gains no more than this factor. */
const ENOUGH = 0.3;
const GAIN = 1.5;
/** The window that says where there is data is this many cells wide for one point, and narrows as the root of their number. */
const DATA_REACH = 130;

/** The least score that is significant at a site of this weight, by bisection. */
function criticalScore({ adjust }: Outcome, weight: number, alpha: number): number {
  let [low, high] = [0, 64];
  for (let step = 0; step < 24; step++) {
    const middle = (low + high) / 2;
    if (adjust(middle, weight) <= Math.log(alpha)) high = middle;
    else low = middle;
  }
  return high;
}

/** Each site's score over the one that is significant there, with its sign. */
function siteSignificance(
  { weights }: PeakScale,
  scores: Float64Array,
  outcome: Outcome,
  alpha: number,
): Float64Array {
  return scores.map((score, site) =>
    weights[site] > 0 && Math.abs(score) > 1 ? score / criticalScore(outcome, weights[site], alpha) : 0,
  );
}

/** The finest scale that shows much of what is significant. Significance is adjusted for all scales, so any may be chosen. */
function chooseScale(
  sheet: Sheet,
  peaks: readonly PeakScale[],
  outcome: Outcome,
  regions: readonly Region[],
  alpha: number,
): number {
  const { left, bottom, cell } = sheet.frame;
  const shown = peaks.map(({ weights, sums, spacing, columns, sigma }, s) => {
    const scores = outcome.scores[s];
    const isSignificant = (site: number) =>
      weights[site] > 0 && outcome.adjust(Math.abs(scores[site]), weights[site]) <= Math.log(alpha);
    // A wide window can paint a small region in the colour of its surroundings.
    const belied = regions.some(({ centre: [x, y], ratio }) => {
      const site =
        Math.round((y - bottom) / cell / spacing) * columns + Math.round((x - left) / cell / spacing);
      return isSignificant(site) && scores[site] > 0 !== ratio > 1;
    });
    if (belied || sigma * cell > 1.2 * regions[0]?.radius) return 0;
    // Sites are a bandwidth apart, so at every scale a point counts under about 2π windows.
    return sums(sheet.excess).reduce(
      (total, excess, site) => total + (isSignificant(site) ? Math.abs(excess) : 0),
      0,
    );
  });
  const most = Math.max(...shown);
  return most > 0
    ? shown.findIndex((excess, s) => excess >= ENOUGH * most && GAIN * excess >= (shown[s + 1] ?? 0))
    : QUIET_SCALE;
}

/** A Catmull–Rom spline between the middle two of four values. It is kept between them, so it invents no peak. */
function between([before, from, to, after]: number[], t: number): number {
  const cubic = 3 * (from - to) + after - before;
  const square = 2 * before - 5 * from + 4 * to - after;
  const value = from + (t * (to - before + t * (square + t * cubic))) / 2;
  return Math.max(Math.min(from, to), Math.min(Math.max(from, to), value));
}

/** Values at a scale's sites, at a place given in cells. */
function interpolated(values: Float64Array, { columns, spacing }: PeakScale, x: number, y: number): number {
  const around = (at: number, count: number) =>
    [-1, 0, 1, 2].map((step) => Math.max(0, Math.min(count - 1, Math.floor(at / spacing) + step)));
  const across = around(x, columns);
  const alongRows = around(y, values.length / columns).map((row) =>
    between(
      across.map((column) => values[row * columns + column]),
      (x / spacing) % 1,
    ),
  );
  return between(alongRows, (y / spacing) % 1);
}

/** `alpha` is the level of a finding. Without it, nothing on the surface is significant. */
export function surfaceOf(
  kernel: Kernel,
  { sheet, peaks }: View,
  outcome: Outcome,
  regions: readonly Region[],
  alpha: number | undefined,
): Surface {
  const { frame, masses, mass, chance, off } = sheet;
  const { rows, columns, left, bottom, cell } = frame;
  const at = alpha === undefined ? QUIET_SCALE : chooseScale(sheet, peaks, outcome, regions, alpha);
  const scale = peaks[at];
  const window = (sigma: number) =>
    smoother(kernel, frame, sigma, (cells) => ({ count: cells, first: 0, step: 1 }));
  const smooth = window(scale.sigma);
  const [a, b] = masses.map(({ grids }) => smooth(grids[0].values));
  const rarer = Math.min(chance, 1 - chance);
  const logRatio = a.map((own, i) =>
    Math.log((own / chance + PRIOR / rarer) / (b[i] / (1 - chance) + PRIOR / rarer)),
  );

  const atSites =
    alpha === undefined ? undefined : siteSignificance(scale, outcome.scores[at], outcome, alpha);
  // A score vouches only for a ratio on its own side of 1.
  const significance = logRatio.map((log, i) =>
    atSites
      ? Math.max(
          0,
          Math.sign(log) * interpolated(atSites, scale, (i % columns) + 0.5, Math.floor(i / columns) + 0.5),
        )
      : 0,
  );
  const reach = Math.min(scale.sigma, Math.max(1, DATA_REACH / Math.sqrt(mass.total)));
  return {
    width: columns,
    height: rows,
    extent: [left, bottom, left + columns * cell, bottom + rows * cell],
    box: [...frame.box],
    sigma: scale.sigma * cell,
    logRatio,
    mass: window(reach)(mass.grids[0].values.map((own) => Math.min(1, own))),
    significance,
    offMap: off[0].events + off[1].events,
  };
}
