// A view is the points on one grid. There is one of the whole map, and one for each of any sites.
import type { Kernel } from "../kernel/kernel.js";
import { tailFromLog, toLogP, toP } from "../stats/tail.js";
import type { Tail } from "../stats/tail.js";
import { analyticTest } from "./analytic.js";
import type { Outcome } from "./analytic.js";
import { peakScales } from "./peaks.js";
import type { PeakScale } from "./peaks.js";
import type { Region } from "./region.js";
import { MOST_REGIONS } from "./regions.js";
import { resampledTest } from "./resampled.js";
import type { Draws } from "./resampled.js";
import type { Sheet } from "./sheet.js";
import type { Side, Units } from "./sides.js";

export interface View {
  readonly sides: readonly Side[];
  readonly sheet: Sheet;
  readonly peaks: readonly PeakScale[];
}

export function viewOf(kernel: Kernel, sides: readonly Side[], sheet: Sheet): View {
  return { sides, sheet, peaks: peakScales(kernel, sheet) };
}

function testView(kernel: Kernel, view: View, units: Units | undefined, draws: Draws): Outcome {
  if (!units) return analyticTest(kernel, view.sheet, view.peaks);
  const outcome = resampledTest(kernel, view, units, draws);
  if (!outcome.shared || units.kind === "paired") return outcome;
  // Random signs misjudge the skew of unequal sides, which the analytic test does not. Dependence can only add doubt.
  const analytic = analyticTest(kernel, view.sheet, view.peaks).tail;
  return toP(analytic) > outcome.tail ? { ...outcome, tail: analytic } : outcome;
}

/** Each view's outcome, adjusted for their number by Bonferroni's rule. */
export function testViews(
  kernel: Kernel,
  views: readonly View[],
  units: Units | undefined,
  draws: Draws,
): Outcome[] {
  if (views.length === 1) return [testView(kernel, views[0], units, draws)];
  const raised = (logP: number) => Math.min(0, logP + Math.log(views.length));
  return views.map((view) => {
    const outcome = testView(kernel, view, units, draws);
    return {
      ...outcome,
      tail: tailFromLog(raised(toLogP(outcome.tail))),
      adjust: (score, weight) => raised(outcome.adjust(score, weight)),
    };
  });
}

/** The position of the least of some tails. Of equals it takes the last, since the views of sites come last. */
export function strongest(tails: readonly Tail[]): number {
  return tails.lastIndexOf(Math.min(...tails));
}

/**
 * One list from each view's regions. Those that are significant and overlap no earlier one are taken, a site's before the
 * whole map's. If there is none, that of the `best` view stands in.
 */
export function joinRegions(found: readonly Region[][], best: number, alpha: number): Region[] {
  const byEvidence = (a: Region, b: Region) => a.logPValue - b.logPValue;
  const [whole, ...sites] = found;
  const taken: Region[] = [];
  for (const region of [...sites.flat().sort(byEvidence), ...whole]) {
    const [x, y] = region.centre;
    // Discs of one grid may touch, and rounding must not make that an overlap.
    const isClear = taken.every(
      ({ centre, radius }) => Math.hypot(centre[0] - x, centre[1] - y) >= 0.999 * (radius + region.radius),
    );
    if (region.pValue <= alpha && isClear) taken.push(region);
  }
  return taken.length > 0 ? taken.sort(byEvidence).slice(0, MOST_REGIONS) : found[best];
}
