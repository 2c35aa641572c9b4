/**
 * Replaces p-values by their Benjamini–Hochberg adjustments. A NaN marks a test that was not run, and stays. If they are only
 * the smallest of `tested` p-values, an adjustment is right wherever no larger p-value would have a lower one.
 */
export function adjustInPlace(pValues: Float64Array, tested?: number): Float64Array {
  const sorted = pValues.slice().sort();
  let count = sorted.length;
  while (count > 0 && Number.isNaN(sorted[count - 1])) count--;

  // The adjustment is a step function of p. Keep only the p-values at which it steps, packed at the top of `sorted`.
  const levels: number[] = [];
  let steps = count;
  for (let rank = count, least = Infinity; rank > 0; rank--) {
    const level = sorted[rank - 1] * ((tested ?? count) / rank);
    if (level >= least) continue;
    levels.push((least = level));
    sorted[--steps] = sorted[rank - 1];
  }
  for (let i = 0; i < pValues.length; i++) {
    if (Number.isNaN(pValues[i])) continue;
    let low = steps;
    for (let high = count - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < pValues[i]) low = middle + 1;
      else high = middle;
    }
    pValues[i] = levels[count - 1 - low];
  }
  return pValues;
}
