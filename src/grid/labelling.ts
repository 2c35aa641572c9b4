// Given all locations, the null deals the labels a and b out at random. That fixes the moments of any sum over a.

/** 2 × the log likelihood ratio of a share of successes against their chance, for each trial. */
export function deviance(share: number, chance: number): number {
  const part = (observed: number, expected: number) =>
    observed > 0 ? observed * Math.log(observed / expected) : 0;
  return Math.max(0, 2 * (part(share, chance) + part(1 - share, 1 - chance)));
}

/**
 * A sum that lies `z` standard deviations from its mean, as a normal score. `second` and `third` are the sums of the squares
 * and cubes of all points' centred terms, and `chance` is a's share of the points.
 *
 * With few points nearby, or unequal patterns, the sum is skewed. It is therefore read as the binomial count of the same
 * skewness, whose signed likelihood root is close to normal far into the tails.
 */
export function skewedScore(z: number, second: number, third: number, chance: number): number {
  const trials = (second * second * second) / (third * third);
  if (!(trials < 1e9)) return z;
  const share = chance + Math.sign(third) * z * Math.sqrt((chance * (1 - chance)) / trials);
  return Math.sign(z) * Math.sqrt(trials * deviance(Math.min(1, Math.max(0, share)), chance));
}
