// The ratio of the two densities on a grid, for drawing.
import { smoother } from "../grid/smooth.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Outcome } from "./analytic.js";
import type { PeakScale } from "./peaks.js";
import type { Sheet } from "./sheet.js";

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
  /** About how many points lie within a bandwidth or so. Under 1, there is nothing to show. */
  mass: Float64Array;
  /** The local score over the score that is significant, after adjusting for all places and scales. From 1, it is. */
  significance: Float64Array;
}

/** Each side is given this many more points under each window, at the pooled density. */
const PRIOR = 0.5;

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

/** A finding's surface. For a result that is none, nothing on it is significant. */
export function surfaceOf(
  kernel: Kernel,
  sheet: Sheet,
  scale: PeakScale,
  scores: Float64Array,
  outcome: Outcome,
  alpha: number | undefined,
): Surface {
  const { frame, masses, chance } = sheet;
  const { rows, columns, left, bottom, cell } = frame;
  const smooth = smoother(kernel, frame, scale.sigma, (cells) => ({ count: cells, first: 0, step: 1 }));
  const [a, b] = masses.map(({ grids }) => smooth(grids[0].values));
  const rarer = Math.min(chance, 1 - chance);
  const logRatio = a.map((own, i) =>
    Math.log((own / chance + PRIOR / rarer) / (b[i] / (1 - chance) + PRIOR / rarer)),
  );

  const atSites = scores.map((score, site) =>
    alpha !== undefined && scale.weights[site] > 0 && Math.abs(score) > 1
      ? Math.abs(score) / criticalScore(outcome, scale.weights[site], alpha)
      : 0,
  );
  const significance = a.map((_, i) => {
    const across = ((i % columns) + 0.5) / scale.spacing;
    const up = (Math.floor(i / columns) + 0.5) / scale.spacing;
    const site = Math.floor(up) * scale.columns + Math.floor(across);
    const along = (at: number) => atSites[at] + (across % 1) * (atSites[at + 1] - atSites[at]);
    return along(site) + (up % 1) * (along(site + scale.columns) - along(site));
  });
  return {
    width: columns,
    height: rows,
    extent: [left, bottom, left + columns * cell, bottom + rows * cell],
    box: [...frame.box],
    sigma: scale.sigma * cell,
    logRatio,
    mass: a.map((own, i) => own + b[i]),
    significance,
  };
}
