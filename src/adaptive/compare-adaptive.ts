import type { Points } from "../points/reader.js";
import { openComparison, testComparison } from "./comparison.js";
import { describeComparison } from "./describe/result.js";
import type { AdaptiveResult } from "./describe/result.js";
import type { AdaptiveOptions } from "./options.js";

/**
 * Tests whether two planar patterns, or two groups of replicates, differ in any way: by a broad trend, a hot or cold
 * spot, a road or a fine pattern. It has nothing to tune. A finding comes with the places that matter most.
 *
 * @example compareAdaptive(cases, controls).regions[0]
 */
export function compareAdaptive(
  a: Points | readonly Points[],
  b: Points | readonly Points[],
  options: AdaptiveOptions = {},
): AdaptiveResult {
  const tested = testComparison(openComparison([a, b], options), options.resample);
  const { alpha = 0.05, surface } = options;
  return describeComparison(tested, { alpha, finding: tested.pValue <= alpha, surface });
}
