import type { Points } from "../points/reader.js";
import type { AdaptiveOptions } from "./options.js";
import { AdaptiveStudy } from "./study.js";
import type { AdaptiveResult } from "./study.js";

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
  return new AdaptiveStudy([a, b], options).describe(options.alpha ?? 0.05);
}
