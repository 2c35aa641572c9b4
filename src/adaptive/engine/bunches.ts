// How much it matters that events were taken for independent.
import { combinedLogP } from "./score-test.js";
import type { ScoreTest } from "./score-test.js";

/**
 * The largest number k, to two digits, for which a p-value would stay within `level` if the events came in bunches of k at
 * one place. They would then be worth a kth of their number, and every deviance would be a kth of what it is.
 */
export function largestBunch(test: ScoreTest, level: number): number {
  const stands = (size: number) => combinedLogP(test, size) <= Math.log(level);
  // The log p-value falls a little faster than the deviances do.
  let [low, high] = [1, Math.ceil(test.logPValue / Math.log(level)) + 1];
  while (high - low > Math.max(1, low / 100)) {
    const middle = Math.floor((low + high) / 2);
    if (stands(middle)) low = middle;
    else high = middle;
  }
  const step = 10 ** Math.max(0, Math.floor(Math.log10(low)) - 1);
  return step * Math.floor(low / step);
}
