// Tight clusters: every frequency is read from the sums of powers of the points' offsets from the anchor. With ε the angle
// from there, u = cos ε − 1 and s = sin ε, a feature changes by u cos θ − s sin θ, or by u sin θ + s cos θ. And
//   s² = −(cos 2ε − 1)/2,   us = (sin 2ε)/2 − s,   u² = (cos 2ε − 1)/2 − 2u,
// whose Taylor series cancel in their coefficients, where it is exact, and not in their sums.
import { BLOCK } from "../src/kernel/capacities";
import { HALF_SINES, PENDING, POWERS, PROJECTED } from "./layout";
import { at, rateAt, rateCount } from "./plan";
import { FROM_ANCHOR, project } from "./project";
import { mulAdd, sumLanes } from "./sincos";
import { addedSquares, cellOf, merge } from "./state";
import { amounts, passes } from "./weights";

/** The largest angle from the anchor, in radians, at which 24 terms leave under 1e-13 of each series. */
export const WIDEST_ANGLE: f64 = 1.5;
/** A variance is accepted if it keeps this share of the sums that it is the difference of. */
const LEAST_SHARE: f64 = 1e-3;

/** How many terms do as well at a smaller angle. */
function termsFor(angle: f64): i32 {
  return angle < 0.008 ? 8 : angle < 0.45 ? 16 : 24;
}

@inline
function addTo(sum: usize, lanes: v128): void {
  store<f64>(sum, load<f64>(sum) + sumLanes(lanes));
}

/** Adds the next eight powers of a block to `sums`. `below` holds the power before them, and HALF_SINES gets the last. */
function addEightPowers(below: usize, sums: usize, bytes: usize): void {
  let a = f64x2.splat(0), b = a, c = a, d = a, e = a, f = a, g = a, h = a;
  for (let p: usize = 0; p < bytes; p += 16) {
    const offset = v128.load(p, PROJECTED), square = f64x2.mul(offset, offset);
    let odd = below ? f64x2.mul(offset, v128.load(below + p)) : offset;
    let even = f64x2.mul(odd, offset);
    a = f64x2.add(a, odd);
    b = f64x2.add(b, even);
    c = f64x2.add(c, odd = f64x2.mul(odd, square));
    d = f64x2.add(d, even = f64x2.mul(even, square));
    e = f64x2.add(e, odd = f64x2.mul(odd, square));
    f = f64x2.add(f, even = f64x2.mul(even, square));
    g = mulAdd(odd, square, g);
    h = f64x2.add(h, even = f64x2.mul(even, square));
    v128.store(p, even, HALF_SINES);
  }
  addTo(sums, a);
  addTo(sums + 8, b);
  addTo(sums + 16, c);
  addTo(sums + 24, d);
  addTo(sums + 32, e);
  addTo(sums + 40, f);
  addTo(sums + 48, g);
  addTo(sums + 56, h);
}

/** Writes to POWERS the sums of the first `terms` powers of the offsets, in units of `reach`. */
function sumPowers(line: i32, count: i32, reach: f64, terms: i32): void {
  memory.fill(POWERS, 0, <usize>terms << 3);
  for (let first = 0; first < count; first += BLOCK) {
    const size = min(BLOCK, count - first);
    project(line, first, size, 1 / reach, FROM_ANCHOR);
    const weights = passes > 0 ? amounts + (<usize>first << 3) : 0;
    for (let k = 0; k < terms; k += 8) addEightPowers(k == 0 ? weights : HALF_SINES, POWERS + (<usize>k << 3), <usize>size << 3);
  }
}

/** Adds the points, of total weight `n`, to one cell if no digits are lost. `angle` is that of an offset of 1. */
function mergeSeries(cell: usize, seen: f64, n: f64, angle: f64, terms: i32): bool {
  let u: f64 = 0, s: f64 = 0, uu: f64 = 0, us: f64 = 0, ss: f64 = 0;
  let factor: f64 = 1, doubling: f64 = 1;
  for (let k = 1; k < terms; k += 2, doubling *= 4) {
    factor *= angle / <f64>k;
    const odd = factor * at(POWERS, k - 1);
    factor *= -angle / <f64>(k + 1);
    const even = factor * at(POWERS, k);
    s += odd;
    us += (doubling - 1) * odd;
    u += even;
    ss -= 2 * doubling * even;
    uu += (2 * doubling - 2) * even;
  }
  const cosine = load<f64>(cell), sine = load<f64>(cell, 8), mixed = 2 * cosine * sine * us;
  const sum = f64x2(u * cosine - s * sine, u * sine + s * cosine);
  const sizes = f64x2(uu * cosine * cosine + ss * sine * sine, uu * sine * sine + ss * cosine * cosine);
  const offset = f64x2.div(sum, f64x2.splat(n));
  const squares = f64x2.sub(f64x2.add(sizes, f64x2(-mixed, mixed)), f64x2.mul(sum, offset));
  if (!i64x2.all_true(f64x2.ge(addedSquares(cell, seen, n, offset, squares), f64x2.mul(sizes, f64x2.splat(LEAST_SHARE))))) return false;
  merge(cell, seen, n, offset, squares);
  return true;
}

/**
 * Adds the input, of total weight `n` and all within `reach` of the anchor along a line, to each pending rate that is slow
 * enough. Returns whether any is still pending.
 */
export function accumulateCluster(line: i32, seen: f64, n: f64, count: i32, reach: f64): bool {
  let widest: f64 = 0;
  for (let r = 0; r < rateCount; r++) {
    const angle = 2 * Math.PI * rateAt(r) * reach;
    if (load<u8>(PENDING + r) && angle <= WIDEST_ANGLE) widest = max(widest, angle);
  }
  // Below this, powers of the angle would underflow.
  if (widest < 1e-30) return true;
  const terms = termsFor(widest);
  sumPowers(line, count, reach, terms);
  let pending = false;
  for (let r = 0; r < rateCount; r++) {
    if (!load<u8>(PENDING + r)) continue;
    const angle = 2 * Math.PI * rateAt(r) * reach;
    if (angle <= WIDEST_ANGLE && mergeSeries(cellOf(line, r), seen, n, angle, terms)) store<u8>(PENDING + r, 0);
    else pending = true;
  }
  return pending;
}
