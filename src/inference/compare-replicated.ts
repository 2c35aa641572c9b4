import type { Pattern } from "./choose-map.js";
import { GROUP_PAIR, replicatedDesign } from "./design.js";
import { TEST_OPTIONS, toSettings } from "./options.js";
import type { TestOptions } from "./options.js";
import { runTest } from "./result.js";
import type { TestResult } from "./result.js";
import { twoSamples } from "./statistics/index.js";

/**
 * Tests whether two groups of patterns follow one spatial distribution. The patterns must be independent of each
 * other, but their points may cluster or repel.
 *
 * @example compareReplicated(tuesdays, saturdays, { bayesFactor: true })
 */
export function compareReplicated(
  a: readonly Pattern[],
  b: readonly Pattern[],
  options: TestOptions = {},
): TestResult {
  const settings = toSettings(options, TEST_OPTIONS, "compareReplicated", 2);
  return runTest(twoSamples, replicatedDesign([a, b], options, GROUP_PAIR), settings, options);
}
