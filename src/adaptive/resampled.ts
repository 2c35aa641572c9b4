// The adaptive test of units, replicates and pairs. Every wave and peak is standardised by its variation between units,
// and the same mixture of them is ranked among draws that move whole units.
import { coarsen } from "../inference/units/codes.js";
import type { Kernel } from "../kernel/kernel.js";
import { Random } from "../stats/random.js";
import { SHARES } from "./analytic.js";
import type { Outcome } from "./analytic.js";
import type { PeakScale } from "./peaks.js";
import { dealing, flipping, membership } from "./schemes.js";
import type { Units } from "./sides.js";
import { SPREAD_SCALES } from "./unit-rows.js";
import type { UnitRows } from "./unit-rows.js";
import type { View } from "./views.js";
import { listWaves } from "./waves.js";
import type { Wave } from "./waves.js";

export interface Draws {
  /** The most draws. Default 999. */
  count?: number;
  /** Default 1. */
  seed?: number;
}

/** More units than this are joined at random. */
const MOST_UNITS = 64;
/** Drawing stops once this many draws are as extreme as the data, which leaves the p-value exact (Besag and Clifford 1991). */
const enoughExtreme = (count: number) => Math.max(10, Math.min(60, Math.round(0.06 * count)));
/** These draws only learn the mean and the variance of the spread. */
const PILOT_DRAWS = 24;

/**
 * What stands for 1/p. A squared score is at most the number of units n, and for normal units its share of that has a beta
 * law, whose tail goes as (1 − z²/n)^(n/2 − 1). For many units that is exp(−z²/2).
 */
function reciprocalFor(units: number): (squared: number) => number {
  const power = Math.max(1, units / 2 - 1);
  return (squared) =>
    squared < 3 && units > 8 ? 1 + squared : Math.min(1e300, Math.max(1e-9, 1 - squared / units) ** -power);
}

/** Scores one set of standardised sums. */
function scorer(
  { sites }: UnitRows,
  peaks: readonly PeakScale[],
  waves: readonly Wave[],
  reciprocal: (squared: number) => number,
) {
  return (z: Float64Array) => {
    const spreads = new Float64Array(peaks.length);
    let mixture = 0;
    let highest = 0;
    let k = 0;
    for (; k < 2 * waves.length; k += 2)
      mixture += SHARES.waves * waves[k / 2].weight * reciprocal(z[k] * z[k] + z[k + 1] * z[k + 1]);
    for (let s = 0; s < peaks.length; s++) {
      const { weights, mass } = peaks[s];
      const own = sites[s];
      for (let i = 0; i < own.length; i++, k++) {
        const term = weights[own[i]] * reciprocal(z[k] * z[k]);
        // A peak has one degree of freedom to a wave's two, and so a 1/p about four times as large.
        mixture += 4 * SHARES.peaks * term;
        if (term > highest) highest = term;
        spreads[s] += mass[own[i]] * z[k] * z[k];
      }
    }
    return { mixture, highest, spreads: SPREAD_SCALES.map((s) => Math.cbrt(spreads[s])) };
  };
}

export function resampledTest(
  kernel: Kernel,
  data: View,
  units: Units,
  { count = 999, seed = 1 }: Draws,
): Outcome & { shared: boolean } {
  const { peaks } = data;
  const random = new Random(seed);
  const waves = listWaves();
  const [inA, inB] = membership(units);
  const shared = inA.some((present, unit) => present === 1 && inB[unit] === 1);
  const joined = coarsen(units, MOST_UNITS, random);
  const scheme = shared
    ? flipping(kernel, { ...data, waves }, joined, units.kind === "paired", random)
    : dealing(kernel, { ...data, waves }, joined, units.kind === "replicates", random);
  const reciprocal = reciprocalFor(shared ? joined.count : joined.count - 1);
  const score = scorer(scheme.rows, peaks, waves, reciprocal);

  // The cube root of a sum of squares is about normal.
  const pilot = Array.from({ length: PILOT_DRAWS }, () => score(scheme.draw()).spreads);
  const moments = pilot[0].map((_, s) => {
    const mean = pilot.reduce((sum, spreads) => sum + spreads[s], 0) / PILOT_DRAWS;
    const variance = pilot.reduce((sum, spreads) => sum + (spreads[s] - mean) ** 2, 0) / (PILOT_DRAWS - 1);
    return { mean, variance: variance + 1e-12 * mean * mean };
  });
  const statistic = ({ mixture, spreads }: ReturnType<typeof score>) =>
    moments.reduce((sum, { mean, variance }, s) => {
      const squared = variance > 0 ? Math.max(0, spreads[s] - mean) ** 2 / variance : 0;
      return sum + ((8 * SHARES.spread) / SPREAD_SCALES.length) * Math.exp(Math.min(700, squared / 2.4));
    }, mixture);

  const observed = scheme.observed().slice();
  // A draw that repeats the data must count, although its sums were rounded differently.
  const threshold = statistic(score(observed)) * (1 - 1e-7);
  const highs: number[] = [];
  let extreme = 0;
  function tally(sums: Float64Array): void {
    const drawn = score(sums);
    highs.push(drawn.highest);
    if (statistic(drawn) >= threshold) extreme++;
  }
  // If all arrangements can be gone through, the data's own is among them. Otherwise it is added to the draws.
  const exact = scheme.ways <= count;
  const own = exact ? 0 : 1;
  if (exact) for (const sums of scheme.every()) tally(sums);
  else while (highs.length < count && extreme < enoughExtreme(count)) tally(scheme.draw());
  const stopped = !exact && extreme === enoughExtreme(count);

  let k = 2 * waves.length;
  const scores = peaks.map(({ z }, s) => {
    const own = new Float64Array(z.length);
    for (const site of scheme.rows.sites[s]) own[site] = observed[k++];
    return own;
  });
  highs.sort((a, b) => b - a);
  return {
    tail: stopped ? extreme / highs.length : Math.max(1, extreme + own) / (highs.length + own),
    scores,
    draws: highs.length,
    exact,
    shared,
    // The share of draws whose highest peak is as high.
    adjust(z, weight) {
      const height = weight * reciprocal(z * z) * (1 - 1e-7);
      const higher = height < highs[highs.length - 1] ? -1 : highs.findIndex((high) => high < height);
      return higher < 0 ? 0 : Math.log(Math.max(1, higher + own) / (highs.length + own));
    },
  };
}
