// The moment grid: every frequency is read from binned moments, so the cost per point does not depend on how many
// there are. Variances come from cos²θ = (1 + cos 2θ)/2 and sin²θ = (1 − cos 2θ)/2. That subtraction can
// cancel, so a rate is accepted only where its error bound allows, and is otherwise left pending.
import { PENDING, SERIES_ENTRY } from "./layout";
import { isOctave, rateCount } from "./plan";
import { TOTAL, firstEntry, sumSeries, truncationError } from "./series";
import { rotate } from "./sincos";
import { addedSquares, cellOf, merge } from "./state";

/** The largest relative error bound at which a variance is accepted. */
const TOLERANCE: f64 = 5e-10;

/**
 * Adds the `count` binned points, of total weight `n`, to each rate of a line that the grid gets right. Returns whether any
 * is still pending.
 */
export function accumulateGrid(line: i32, seen: f64, n: f64, count: i32, slots: i32, firstBin: f64, bins: i32): bool {
  sumSeries(slots, firstBin, bins);
  const size = f64x2.splat(n);
  let pending = false;
  for (let r = 0, entry = firstEntry(slots); r < rateCount; r++, entry += SERIES_ENTRY) {
    if (!isOctave(r)) entry += SERIES_ENTRY;
    const single = v128.load(entry - SERIES_ENTRY, TOTAL), doubled = v128.load(entry, TOTAL);
    const cell = cellOf(line, r);
    const anchor = v128.load(cell);
    const sum = rotate(single, anchor);
    const mean = f64x2.div(sum, size);
    const cosines = f64x2.extract_lane(rotate(doubled, rotate(anchor, anchor)), 0);
    const squares = f64x2.sub(f64x2(0.5 * (n + cosines), 0.5 * (n - cosines)), f64x2.mul(sum, mean));
    const offset = f64x2.sub(mean, anchor);

    // Truncation at both frequencies; rounding in the series; rounding in a bin's sum of up to `count` offsets.
    const x = Math.PI * load<f64>(entry);
    const error = 0.5 * truncationError(slots, x) + 2 * truncationError(slots, 0.5 * x) + f64.EPSILON * (16 + (x * <f64>count) / 8);
    const added = addedSquares(cell, seen, n, offset, squares);
    if (i64x2.all_true(f64x2.ge(added, f64x2.splat(error * (n / TOLERANCE))))) {
      merge(cell, seen, n, offset, squares);
      store<u8>(PENDING + r, 0);
    } else {
      pending = true;
    }
  }
  return pending;
}
