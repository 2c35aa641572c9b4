// How small a p-value the size of a design allows.
import { logBeta } from "../../stats/gamma.js";
import type { PartSize } from "./parts.js";
import type { Dependence } from "./residuals.js";
import type { Units } from "./units.js";

export interface Limit {
  /** The log of the least p-value that comparing all arrangements of the events, or of the units, could give. */
  readonly logByArrangements: number;
  /** The log of the least that this test gives. */
  readonly logLeast: number;
}

/** The log of the number of ways to split a + b things into a and b. Equal halves count once. */
function logSplits(a: number, b: number): number {
  return -Math.log(a + b + 1) - logBeta(a + 1, b + 1) - (a === b ? Math.LN2 : 0);
}

/**
 * For units, of which each part has `counts`, or which number `shared` in all if some lie in both parts. It is the square of
 * the least that their arrangements could give, which lets five units a side be a finding in a batch of twenty.
 */
export function leastLogP(counts: readonly number[], shared?: number): number {
  return -2 * Math.min(shared ? (shared - 1) * Math.LN2 : Infinity, logSplits(counts[0], counts[1]));
}

export function limitOf(sizes: readonly PartSize[], dependence?: Dependence, units?: Units): Limit {
  if (!dependence || !units) {
    const logLeast = -logSplits(sizes[0].events, sizes[1].events);
    return { logByArrangements: logLeast, logLeast };
  }
  const logLeast = leastLogP(units.counts, units.shared ? dependence.count : undefined);
  return { logByArrangements: logLeast / 2, logLeast };
}

/**
 * Independent events can show no more than their arrangements. Units can, but only on the assumption that they vary about
 * normally, and so such evidence is discounted: smoothly, so that findings can be ranked, and never past the least.
 */
export function limited(logP: number, { logByArrangements, logLeast }: Limit): number {
  if (logP >= logByArrangements) return logP;
  return logLeast + ((logByArrangements - logLeast) * logByArrangements) / logP;
}
