// The ways to pick some of a few things.
import { indices } from "./random.js";

/** The binomial coefficient. */
export function countHands(count: number, hand: number): number {
  let ways = 1;
  for (let i = 0; i < hand; i++) ways = (ways * (count - i)) / (i + 1);
  return ways;
}

/** Each rising list of `hand` numbers below `count`. Every answer overwrites the last. */
export function* everyHand(count: number, hand: number): Generator<Int32Array> {
  const picks = indices(hand);
  for (;;) {
    yield picks;
    const movable = picks.findLastIndex((pick, i) => pick < count - hand + i);
    if (movable < 0) return;
    picks[movable]++;
    for (let i = movable + 1; i < hand; i++) picks[i] = picks[i - 1] + 1;
  }
}
