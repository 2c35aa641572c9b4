// The test: whether residuals depend on place. It is one harmonic mean of the p-values of waves, windows and spread.
import type { Kernel } from "../../kernel/kernel.js";
import { logNormalTail } from "../../stats/erfc.js";
import { HarmonicMean } from "../../stats/harmonic-mean.js";
import { toLogP } from "../../stats/tail.js";
import { designEffects } from "./design-effects.js";
import type { Features } from "./features.js";
import type { Grid } from "./grid.js";
import type { Layout } from "./layout.js";
import { limitOf, limited } from "./limit.js";
import type { Limit } from "./limit.js";
import { effectiveCells, partSizes, partsOn, pooledMasses } from "./parts.js";
import type { Part } from "./parts.js";
import type { Residuals } from "./residuals.js";
import { effectiveScores, exchangeableScores } from "./scores.js";
import { SPREAD_LEVELS, spreadLogP } from "./spread.js";
import { TERM_ROWS, UNIT_SPREAD_SCALES, unitSpreadLogP } from "./unit-spread.js";
import { groupUnits, unitMassesOn } from "./units.js";
import type { Units } from "./units.js";
import { eventVariances, unitVariances } from "./variances.js";
import { wavesOn } from "./waves.js";
import { windowsOn } from "./windows.js";
import type { Windows } from "./windows.js";

/** Each family's share of the weight, chosen on the 14 cases and the random designs of calibration/. */
const SHARES = { waves: 0.27, windows: 0.58, spread: 0.15 };
/**
 * The harmonic mean is exact for one p-value, and for many independent ones. In the size study, ones as dependent as these
 * make it too small by their number to this power: by a seventh for a thousand.
 */
const OVERLAP_EXPONENT = 0.02;

export interface ScoredWindows extends Windows {
  /** As normal scores: positive where the positive part is in excess, and NaN for a window that does not vary. */
  readonly scores: Float64Array;
}

export interface ScoredGrid {
  readonly grid: Grid;
  /** Its part in the test. */
  readonly weight: number;
  readonly parts: readonly Part[];
  /** Finest first. */
  readonly scales: readonly ScoredWindows[];
}

export interface ScoreTest {
  readonly logPValue: number;
  readonly grids: readonly ScoredGrid[];
  readonly limit: Limit;
}

/** Scores the features of one grid, and adds their p-values to `mean`. */
function scoreGrid(
  kernel: Kernel,
  residuals: Residuals,
  units: Units | undefined,
  { grid, weight, parts }: Omit<ScoredGrid, "scales">,
  mean: HarmonicMean,
): ScoredWindows[] {
  const unitMasses = units
    ? kernel.scratch.lend((allocator) => unitMassesOn(grid, residuals, units, allocator))
    : [];
  const pooled = !units && parts.every(({ even }) => even) ? pooledMasses(parts) : undefined;
  function addSpread(logP: number | undefined): void {
    if (logP !== undefined) mean.add((weight * SHARES.spread) / SPREAD_LEVELS.length, logP);
  }
  function scoresOf(features: Features, withSpread: boolean): Float64Array {
    if (pooled || features.weights.length === 0) return exchangeableScores(features, parts);
    const events = eventVariances(features, parts);
    if (!units) return effectiveScores(features, parts, events);
    const variances = {
      parts,
      units,
      events,
      between: unitVariances(features, units, unitMasses, withSpread ? TERM_ROWS : 0),
    };
    if (withSpread) addSpread(unitSpreadLogP(features, variances));
    return effectiveScores(features, parts, events, designEffects(features, variances));
  }
  function score(features: Features, share: number, withSpread = false): Float64Array {
    const scores = scoresOf(features, withSpread);
    for (let f = 0; f < scores.length; f++) {
      const z = scores[f];
      if (!Number.isNaN(z))
        mean.add(weight * share * features.weights[f], features.df === 1 ? logNormalTail(z) : (-z * z) / 2);
    }
    return scores;
  }

  const waves = score(wavesOn(kernel, parts, pooled), SHARES.waves);
  // Events that are all in one cell have no neighbours to tell apart.
  if (waves.every(Number.isNaN)) return [];
  if (!units) for (const level of SPREAD_LEVELS) addSpread(spreadLogP(kernel, grid, parts, level));
  return windowsOn(kernel, grid, parts, pooled).map((windows, scale) => ({
    ...windows,
    scores: score(windows, SHARES.windows, UNIT_SPREAD_SCALES.includes(scale)),
  }));
}

export function scoreTest(kernel: Kernel, residuals: Residuals, layout: Layout): ScoreTest {
  const { dependence } = residuals;
  const sizes = partSizes(residuals);
  const units = dependence && groupUnits(residuals, dependence, layout.grids);
  const mean = new HarmonicMean();
  const grids = layout.grids.map((grid, g): ScoredGrid => {
    const parts = kernel.scratch.lend((allocator) => partsOn(grid, residuals, sizes, allocator));
    const binned = { grid, weight: layout.weights[g], parts };
    return { ...binned, scales: scoreGrid(kernel, residuals, units, binned, mean) };
  });
  const limit = limitOf(sizes, dependence, units);
  // A few districts can differ in only a few ways, however many features there are.
  const count = Math.max(
    1,
    Math.min(
      mean.count,
      grids.reduce((sum, { parts }) => sum + effectiveCells(parts), 0),
    ),
  );
  return { logPValue: limited(toLogP(mean.tail(count, count ** OVERLAP_EXPONENT)), limit), grids, limit };
}

/** The log p-value of a window's score, adjusted for all windows on all grids by Bonferroni's rule with their weights. */
export function adjustedLogP({ limit }: ScoreTest, score: number, weight: number): number {
  return limited(Math.min(0, logNormalTail(score) - Math.log(weight)), limit);
}
