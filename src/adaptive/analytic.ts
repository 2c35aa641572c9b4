// The adaptive test of independent points: one harmonic mean of the p-values of waves, peaks and spread.
import { deviance } from "../grid/labelling.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Tail } from "../stats/tail.js";
import { Evidence, logNormalTail } from "./evidence.js";
import type { PeakScale } from "./peaks.js";
import type { Sheet } from "./sheet.js";
import { addSpread } from "./spread.js";
import { addWaves } from "./waves.js";

/** Each family's share of the weight. */
export const SHARES = { waves: 0.34, peaks: 0.46, spread: 0.2 };
const OFF_GRID_SHARE = 0.02;
/** The harmonic mean is exact for independent p-values. For ones as dependent as these, it runs about this much too small. */
const CAUTION = 1.1;

/** A test's answer, and what it can say of single sites. */
export interface Outcome {
  readonly tail: Tail;
  /** For each scale, each site's score in this test. */
  readonly scores: readonly Float64Array[];
  /** The log p-value of a score at a site of some weight, adjusted for all sites at all scales. */
  adjust(score: number, weight: number): number;
  /** How many draws were made, if it resampled. */
  readonly draws?: number;
  /** Whether those were all the arrangements that there are. */
  readonly exact?: boolean;
}

/** The points off the grid are one more place. */
function addOffGrid({ off, chance }: Sheet, evidence: Evidence): void {
  const mass = off[0].mass + off[1].mass;
  const trials = Math.min(mass, off[0].events + off[1].events);
  if (mass > 0) evidence.add(OFF_GRID_SHARE, (-trials * deviance(off[0].mass / mass, chance)) / 2);
}

export function analyticTest(kernel: Kernel, sheet: Sheet, peaks: readonly PeakScale[]): Outcome {
  const evidence = new Evidence();
  addWaves(kernel, sheet, SHARES.waves, evidence);
  for (const { z, weights } of peaks) {
    for (let site = 0; site < z.length; site++)
      if (weights[site] > 0) evidence.add(SHARES.peaks * weights[site], logNormalTail(z[site]));
  }
  // Points that are all in one cell have no neighbours to tell apart.
  if (!evidence.empty) addSpread(kernel, sheet, SHARES.spread, evidence);
  addOffGrid(sheet, evidence);
  return {
    tail: evidence.tail(CAUTION),
    scores: peaks.map(({ z }) => z),
    // Bonferroni's bound, with the sites' weights.
    adjust: (score, weight) => Math.min(0, logNormalTail(score) - Math.log(weight)),
  };
}
