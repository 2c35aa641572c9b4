// Whether dependence outlasts a period, such as a day: whether the periods of one longer span, such as a week, depart from
// the usual difference between two sides in the same way.
import { sortByCode } from "../inference/units/codes.js";
import { dot, sumOf } from "../stats/vectors.js";

/** A side's points by period and cell, period by period. */
export type PeriodCounts = readonly Float64Array[];

/** Each period's term in the difference of the sides' shares of each cell, about each side's own shares. */
function termsOf(sides: readonly PeriodCounts[]): Float64Array[] {
  const terms = sides[0].map(({ length }) => new Float64Array(length));
  sides.forEach((periods, s) => {
    const cells = new Float64Array(terms[0].length);
    for (const counts of periods) for (let cell = 0; cell < cells.length; cell++) cells[cell] += counts[cell];
    const total = sumOf(cells);
    const factor = (s === 0 ? 1 : -1) / total;
    periods.forEach((counts, period) => {
      const share = sumOf(counts) / total;
      for (let cell = 0; share > 0 && cell < cells.length; cell++)
        terms[period][cell] += factor * (counts[cell] - share * cells[cell]);
    });
  });
  return terms;
}

/**
 * `spans` has each period's span. `z` is the sum of the products of the terms of two periods in one span, over its standard
 * error, and `ratio` the variance between spans over that between periods.
 */
export function lasting(
  sides: readonly PeriodCounts[],
  spans: Int32Array,
  spanCount: number,
): { z: number; ratio: number } {
  const terms = termsOf(sides);
  const { order, starts } = sortByCode(spans, spanCount);
  let [own, products, squares] = [0, 0, 0];
  for (let span = 0; span < spanCount; span++) {
    for (let i = starts[span]; i < starts[span + 1]; i++) {
      own += dot(terms[order[i]], terms[order[i]]);
      for (let j = starts[span]; j < i; j++) {
        const product = dot(terms[order[i]], terms[order[j]]);
        products += product;
        squares += product * product;
      }
    }
  }
  return squares > 0
    ? { z: products / Math.sqrt(squares), ratio: 1 + (2 * products) / own }
    : { z: 0, ratio: 1 };
}
