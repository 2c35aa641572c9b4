/** Benjamini and Hochberg's rule as they state it: reject the k smallest, for the largest k with p(k) ≤ k × rate / m. */
export function stepUp(pValues, rate) {
  const sorted = Array.from(pValues)
    .filter((p) => !Number.isNaN(p))
    .sort((a, b) => a - b);
  const cut = sorted.findLast((p, i) => p <= ((i + 1) * rate) / sorted.length);
  return Array.from(pValues, (p) => p <= cut);
}

/** Rates at which the rule rejects something, yet less than a cut on the raw p-values would. */
export function tellingRates(pValues) {
  const count = (flags) => flags.filter(Boolean).length;
  return Array.from(pValues, (p) => Number((1.02 * p).toPrecision(3)))
    .filter((rate) => rate > 1e-6 && rate < 1)
    .filter((rate) => {
      const found = count(stepUp(pValues, rate));
      return found > 0 && found < count(Array.from(pValues, (p) => p <= rate));
    })
    .sort((a, b) => a - b);
}
