// Tests of group means that are correlated, because the groups share units or come in pairs.
import type { Sample } from "../sample.js";
import type { Columns } from "./columns.js";

/** The joint errors of q contrasts: the first group's mean less that of each other group. */
export interface Covariance {
  /** Entry (s, t) of every feature's q × q matrix starts at (s × q + t) × the number of features. Only t ≤ s is filled. */
  readonly matrices: Float64Array;
  /** Each matrix is taken to be Wishart, with these degrees of freedom. */
  readonly df: number;
}

/** The difference over its standard error. */
export function waldT(
  a: Sample,
  b: Sample,
  covariance: Covariance,
  leastError: Float64Array,
  { statistic, df }: Columns,
): void {
  for (let k = 0; k < statistic.length; k++) {
    statistic[k] = (a.mean[k] - b.mean[k]) / Math.sqrt(Math.max(covariance.matrices[k], leastError[k]));
    df[k] = covariance.df;
  }
}

/** Hotelling's T² = dᵀV⁻¹d, as F = T² (η − q + 1) / (ηq) on q and η − q + 1 degrees of freedom. */
export function waldF(
  samples: readonly Sample[],
  covariance: Covariance,
  leastError: Float64Array,
  { statistic, df }: Columns,
): void {
  const q = samples.length - 1;
  const denominator = Math.max(1, covariance.df - q + 1);
  const root = new Float64Array(q * q);
  const solved = new Float64Array(q);
  for (let k = 0; k < statistic.length; k++) {
    // With V = LLᵀ by Cholesky, T² is the squared length of L⁻¹d.
    let squared = 0;
    for (let s = 0; s < q; s++) {
      let rest = samples[0].mean[k] - samples[s + 1].mean[k];
      for (let t = 0; t <= s; t++) {
        const whole = covariance.matrices[(s * q + t) * statistic.length + k];
        let entry = whole;
        for (let j = 0; j < t; j++) entry -= root[s * q + j] * root[t * q + j];
        root[s * q + t] =
          t < s ? entry / root[t * q + t] : Math.sqrt(Math.max(entry, 1e-12 * whole, leastError[k]));
        if (t < s) rest -= root[s * q + t] * solved[t];
      }
      solved[s] = rest / root[s * q + s];
      squared += solved[s] ** 2;
    }
    statistic[k] = (squared * denominator) / ((denominator + q - 1) * q);
    df[k] = denominator;
  }
}
