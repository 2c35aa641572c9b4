// From bin moments to Σ exp(iωp). For a point at offset δ (in bins, |δ| <= 1/2) from the centre of bin b,
//   exp(iωh(b + δ)) = exp(iωhb) Σₖ cₖ δᵏ,
// where the sum is the Chebyshev series of exp(iωhδ) cut after P = 7 or 15 terms, one fewer than a bin's slots.
// With x = ωh/2 the cut errs by at most 2 Σ |Jₖ(x)| over k >= P, which is below 2.2 (x/2)^P / P!. That is about
// 2^(P − 1) times less than Taylor's series would.
import { BINS, POLYNOMIAL, SERIES, SERIES_BYTES, SERIES_ENTRY } from "./layout";
import { at, isOctave, rateAt, rateCount, topRate } from "./plan";
import { mulAdd, phasor, rotate, timesI } from "./sincos";

/** Bins whose phases come from one table of twiddles. */
const GROUP = 64;
const TWIDDLES: usize = 128;
const EXTRA_TERMS = 10;

/** The bin sizes, 8 and 16, whose tables match the loaded plan, as a bit set. */
let prepared = 0;

export function forgetSeries(): void {
  prepared = 0;
}

/** The bin width at which the highest doubled frequency has x = 0.2 (8 slots) or 2.4 (16). */
@inline
export function binWidth(slots: i32): f64 {
  return (slots == 8 ? 0.2 : 2.4) / (2 * Math.PI * topRate);
}

export function truncationError(slots: i32, x: f64): f64 {
  const half = 0.5 * x, cube = half * half * half, seventh = cube * cube * half;
  return slots == 8 ? seventh * (2.2 / 5040) : seventh * seventh * half * (2.2 / 1307674368000.0);
}

/** Entry 2r belongs to rate r, and entry 2r + 1 to its double. */
@inline
function entryAt(slots: i32, index: i32): usize {
  return SERIES + (slots == 8 ? 0 : SERIES_BYTES) + <usize>index * SERIES_ENTRY;
}

@inline
function setTerm(k: i32, value: f64): void {
  store<f64>(POLYNOMIAL + (<usize>k << 3), value);
}

/** Lays the coefficients out as a bin is. Odd powers give the imaginary part, and even ones the real part. */
function prepareEntry(entry: usize, slots: i32, turnsPerBin: f64): void {
  const x = Math.PI * turnsPerBin;
  let taylor: f64 = 1;
  for (let k = 0; k < slots + EXTRA_TERMS; k++) {
    setTerm(k, k & 2 ? -taylor : taylor);
    taylor *= x / <f64>(k + 1);
  }
  // Economise: take away the multiple of the Chebyshev polynomial Tₙ that cancels the term of degree n.
  for (let n = slots + EXTRA_TERMS - 1; n >= slots - 1; n--) {
    let term = at(POLYNOMIAL, n);
    for (let j = 1, k = n - 2; k >= 0; j++, k -= 2) {
      term *= -(<f64>((k + 2) * (k + 1))) / <f64>(4 * j * (n - j));
      setTerm(k, at(POLYNOMIAL, k) - term);
    }
  }
  for (let k = 1; k < slots - 1; k++) store<f64>(entry + (<usize>(k - 1) << 3), at(POLYNOMIAL, k) * <f64>(1 << k));
  v128.store(entry + (<usize>(slots - 2) << 3), f64x2(0, at(POLYNOMIAL, 0)));
  for (let j = 0; j < GROUP; j++) v128.store(entry + (<usize>j << 4), phasor(turnsPerBin * <f64>j), TWIDDLES);
}

export function prepareSeries(slots: i32): void {
  if (prepared & slots) return;
  prepared |= slots;
  for (let r = 0; r < rateCount; r++) {
    const turnsPerBin = rateAt(r) * binWidth(slots);
    if (!isOctave(r)) prepareEntry(entryAt(slots, 2 * r), slots, turnsPerBin);
    prepareEntry(entryAt(slots, 2 * r + 1), slots, 2 * turnsPerBin);
  }
}

@inline
function dot8(a: v128, b: v128, c: v128, d: v128, moments: usize): v128 {
  const low = mulAdd(a, v128.load(moments), f64x2.mul(b, v128.load(moments, 16)));
  return f64x2.add(low, mulAdd(c, v128.load(moments, 32), f64x2.mul(d, v128.load(moments, 48))));
}

/** The lanes arrive as (imaginary, real). */
@inline
function finishGroup(byCosine: v128, bySine: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(byCosine, byCosine, 1, 0), timesI(v128.shuffle<f64>(bySine, bySine, 1, 0)));
}

// The sum over one group of bins, relative to its first. Each bin size has its own copy: the optimiser would otherwise
// merge the two, and test the size inside the loop.
function sumGroup8(entry: usize, moments: usize, bins: i32): v128 {
  const a = v128.load(entry), b = v128.load(entry, 16), c = v128.load(entry, 32), d = v128.load(entry, 48);
  let byCosine = f64x2.splat(0), bySine = byCosine;
  for (; bins > 0; bins--, entry += 16, moments += 64) {
    const value = dot8(a, b, c, d, moments);
    byCosine = mulAdd(value, v128.load64_splat(entry, TWIDDLES), byCosine);
    bySine = mulAdd(value, v128.load64_splat(entry, TWIDDLES + 8), bySine);
  }
  return finishGroup(byCosine, bySine);
}

function sumGroup16(entry: usize, moments: usize, bins: i32): v128 {
  const a = v128.load(entry), b = v128.load(entry, 16), c = v128.load(entry, 32), d = v128.load(entry, 48);
  const e = v128.load(entry, 64), f = v128.load(entry, 80), g = v128.load(entry, 96), h = v128.load(entry, 112);
  let byCosine = f64x2.splat(0), bySine = byCosine;
  for (; bins > 0; bins--, entry += 16, moments += 128) {
    let value = mulAdd(b, v128.load(moments, 16), f64x2.mul(a, v128.load(moments)));
    value = mulAdd(d, v128.load(moments, 48), mulAdd(c, v128.load(moments, 32), value));
    value = mulAdd(f, v128.load(moments, 80), mulAdd(e, v128.load(moments, 64), value));
    value = mulAdd(h, v128.load(moments, 112), mulAdd(g, v128.load(moments, 96), value));
    byCosine = mulAdd(value, v128.load64_splat(entry, TWIDDLES), byCosine);
    bySine = mulAdd(value, v128.load64_splat(entry, TWIDDLES + 8), bySine);
  }
  return finishGroup(byCosine, bySine);
}

/** Σ exp(iε) over the binned points, ε being the angle from the anchor at the frequency of entry `index`. */
export function sumSeries(slots: i32, index: i32, turnsPerBin: f64, firstBin: f64, bins: i32): v128 {
  const entry = entryAt(slots, index);
  let total = f64x2.splat(0);
  for (let first = 0; first < bins; first += GROUP) {
    const phase = phasor(turnsPerBin * (firstBin + <f64>first));
    const moments = BINS + (<usize>(first * slots) << 3);
    const size = min(GROUP, bins - first);
    const sum = slots == 8 ? sumGroup8(entry, moments, size) : sumGroup16(entry, moments, size);
    total = f64x2.add(total, rotate(sum, phase));
  }
  return total;
}
