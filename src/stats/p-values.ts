// Public helpers for lists of p-values from any source.
import { AkmeError, isList, quote } from "../errors.js";
import { choice } from "../options.js";
import { COMBINE_METHODS, combine } from "./combine.js";
import type { CombineMethod } from "./combine.js";
import { adjustInPlace } from "./fdr.js";
import { tailFromP, toP } from "./tail.js";

function copyOf(pValues: unknown, owner: string): Float64Array {
  if (!isList(pValues)) {
    throw new AkmeError("invalid-argument", `${owner} takes a list of p-values, not ${quote(pValues)}.`);
  }
  return new Float64Array(pValues.length).map((_, i) => {
    const p = pValues[i];
    if (typeof p === "number" && p >= 0 && p <= 1) return p;
    throw new AkmeError(
      "invalid-argument",
      `${owner}: p-value ${i} is ${quote(p)}, not a number from 0 to 1.`,
    );
  });
}

/**
 * One p-value for the hypothesis that all of several, possibly dependent, null hypotheses hold.
 *
 * @example combinePValues([0.01, 0.4, 0.9], "bonferroni") // 0.03
 */
export function combinePValues(pValues: ArrayLike<number>, method?: CombineMethod): number {
  const tails = copyOf(pValues, "combinePValues").map(tailFromP);
  if (tails.length === 0) throw new AkmeError("invalid-argument", "combinePValues was given no p-values.");
  return toP(combine(choice("method", method, COMBINE_METHODS), tails, tails.length));
}

/**
 * Benjamini–Hochberg adjusted p-values, in the given order, as R's `p.adjust(p, "BH")`. Rejecting those at or below q
 * controls the false discovery rate at q.
 *
 * @example benjaminiHochberg([0.01, 0.04, 0.03]) // 0.03, 0.04, 0.04
 */
export function benjaminiHochberg(pValues: ArrayLike<number>): Float64Array {
  return adjustInPlace(copyOf(pValues, "benjaminiHochberg"));
}
