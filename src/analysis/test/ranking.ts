// The order in which comparisons are told.
import type { Comparison } from "../types.js";

const effectOf = ({ result }: Comparison) => ("effect" in result ? result.effect.share : 0);

/** Resampled p-values often tie at their floor. The larger effect then comes first. */
export function byStrength(a: Comparison, b: Comparison): number {
  return a.result.logPValue - b.result.logPValue || effectOf(b) - effectOf(a);
}

export function strongestFirst<Row extends Comparison>(rows: readonly Row[]): Row[] {
  return [...rows].sort(byStrength);
}
