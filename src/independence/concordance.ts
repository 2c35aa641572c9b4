// Whether points of one unit fall in the same class more often than independent points would.
import { sortByCode } from "../inference/units/codes.js";

/** Sums that add up over independent sets of points. */
export interface Concordance {
  /** The excess of Pearson's χ² for units × classes over its mean, with each unit's part capped. */
  excess: number;
  /** Its variance for independent points. */
  variance: number;
  /** The sum of the correlations of all ordered pairs within units. Over the number of points, it is the design effect less 1. */
  correlations: number;
}

/** No unit adds more than this many standard deviations, so that one true hot spot does not pass for dependence. */
const CAP = 3.5;

/**
 * With n points in a unit, m of them in a class that holds a share p of all others, the unit has Σ m(m − 1)/p − n(n − 1)
 * more like pairs than expected. Under random labelling that has mean 0, and a variance near 2n(n − 1)(classes − 1).
 */
export function concordance(
  units: Int32Array,
  unitCount: number,
  classes: Int32Array,
  classCount: number,
): Concordance {
  const total = classes.length;
  const sizes = new Float64Array(classCount);
  for (let i = 0; i < total; i++) sizes[classes[i]]++;
  const paired = sizes.filter((size) => size > 1);
  const df = paired.length - 1;
  const expected = paired.reduce((sum, size) => sum + size, 0) / total;
  const found = { excess: 0, variance: 0, correlations: 0 };
  if (df < 1) return found;

  const { order, starts } = sortByCode(units, unitCount);
  const seen = new Int32Array(classCount);
  for (let unit = 0; unit < unitCount; unit++) {
    const size = starts[unit + 1] - starts[unit];
    if (size < 2) continue;
    let like = 0;
    for (let i = starts[unit]; i < starts[unit + 1]; i++) {
      const own = classes[order[i]];
      if (seen[own] > 0) like += (2 * seen[own] * (total - 1)) / (sizes[own] - 1);
      seen[own]++;
    }
    for (let i = starts[unit]; i < starts[unit + 1]; i++) seen[classes[order[i]]] = 0;
    const surplus = like - expected * size * (size - 1);
    const variance = 2 * df * (1 - 1 / size);
    found.excess += Math.min(surplus / size, CAP * Math.sqrt(variance));
    found.variance += variance;
    found.correlations += surplus / df;
  }
  return found;
}

export function addUp(parts: readonly Concordance[]): Concordance {
  const sum = (name: keyof Concordance) => parts.reduce((total, part) => total + part[name], 0);
  return { excess: sum("excess"), variance: sum("variance"), correlations: sum("correlations") };
}
