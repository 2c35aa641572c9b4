// The ways to choose some of a few things.
import { indices } from "./random.js";

/** The binomial coefficient, or Infinity if it is too large to hold. */
export function countCombinations(count: number, size: number): number {
  let ways = 1;
  for (let i = 0; i < size && ways < Infinity; i++) ways = (ways * (count - i)) / (i + 1);
  return ways;
}

/** Each rising list of `size` numbers below `count`. Every answer overwrites the last. */
export function* combinations(count: number, size: number): Generator<Int32Array> {
  const chosen = indices(size);
  for (;;) {
    yield chosen;
    const movable = chosen.findLastIndex((item, i) => item < count - size + i);
    if (movable < 0) return;
    chosen[movable]++;
    for (let i = movable + 1; i < size; i++) chosen[i] = chosen[i - 1] + 1;
  }
}
