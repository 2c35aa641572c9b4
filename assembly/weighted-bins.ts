// The scatter of bins.ts for points that count unequally: a point adds its weight times 1, δ, δ², … to its bin.
import { AMOUNTS, BINS, PAIRED_BINS, PLACES, PROJECTED, WEIGHTS } from "./layout";
import { mulAdd } from "./sincos";

/** One pass. The bins are laid out as for points that count alike, with the total weight as the count. */
@inline
function addWeighted(p: usize, weights: usize, slots: i32): void {
  const bin = <usize>load<u32>(p >> 1, PLACES), delta = v128.load64_splat(p, PROJECTED);
  const weight = v128.load64_splat(weights + p, AMOUNTS), square = f64x2.mul(delta, delta);
  const a = f64x2.mul(v128.shuffle<f64>(delta, square, 0, 3), weight), b = f64x2.mul(a, square), c = f64x2.mul(b, square);
  const total = bin + (<usize>slots << 3) - 8;
  store<f64>(total, load<f64>(total, BINS) + f64x2.extract_lane(weight, 0), BINS);
  v128.store(bin, f64x2.add(a, v128.load(bin, BINS)), BINS);
  v128.store(bin, f64x2.add(b, v128.load(bin, BINS + 16)), BINS + 16);
  v128.store(bin, f64x2.add(c, v128.load(bin, BINS + 32)), BINS + 32);
  if (slots == 8) return;
  const fourth = f64x2.mul(square, square), eighth = f64x2.mul(fourth, fourth);
  v128.store(bin, mulAdd(c, square, v128.load(bin, BINS + 48)), BINS + 48);
  v128.store(bin, mulAdd(a, eighth, v128.load(bin, BINS + 64)), BINS + 64);
  v128.store(bin, mulAdd(b, eighth, v128.load(bin, BINS + 80)), BINS + 80);
  v128.store(bin, mulAdd(c, eighth, v128.load(bin, BINS + 96)), BINS + 96);
}

/** `weights` is where the block's start, in bytes. */
export function scatterWeighted(weights: usize, bytes: usize, slots: i32): void {
  if (slots == 8) for (let p: usize = 0; p < bytes; p += 8) addWeighted(p, weights, 8);
  else for (let p: usize = 0; p < bytes; p += 8) addWeighted(p, weights, 16);
}

/** Adds `term` times 1, δ, … δ⁶ to seven pairs in a row. */
@inline
function addSeven(bin: usize, term: v128, delta: v128): void {
  const square = f64x2.mul(delta, delta), first = f64x2.mul(term, delta);
  const second = f64x2.mul(term, square), third = f64x2.mul(first, square), fourth = f64x2.mul(second, square);
  v128.store(bin, f64x2.add(term, v128.load(bin, PAIRED_BINS)), PAIRED_BINS);
  v128.store(bin, f64x2.add(first, v128.load(bin, PAIRED_BINS + 16)), PAIRED_BINS + 16);
  v128.store(bin, f64x2.add(second, v128.load(bin, PAIRED_BINS + 32)), PAIRED_BINS + 32);
  v128.store(bin, f64x2.add(third, v128.load(bin, PAIRED_BINS + 48)), PAIRED_BINS + 48);
  v128.store(bin, f64x2.add(fourth, v128.load(bin, PAIRED_BINS + 64)), PAIRED_BINS + 64);
  v128.store(bin, mulAdd(third, square, v128.load(bin, PAIRED_BINS + 80)), PAIRED_BINS + 80);
  v128.store(bin, mulAdd(fourth, square, v128.load(bin, PAIRED_BINS + 96)), PAIRED_BINS + 96);
}

/** Both passes at once, one in each lane. A bin of PAIRED_BINS has a pair for each power of δ, from 0. */
export function scatterPaired(weights: usize, bytes: usize, slots: i32): void {
  for (let p: usize = 0; p < bytes; p += 8) {
    const bin = <usize>load<u32>(p >> 1, PLACES), delta = v128.load64_splat(p, PROJECTED);
    const pair = v128.load64_lane(weights + p, v128.load64_zero(weights + p, AMOUNTS), 1, WEIGHTS);
    addSeven(bin, pair, delta);
    if (slots == 8) continue;
    const square = f64x2.mul(delta, delta), cube = f64x2.mul(square, delta);
    const seventh = f64x2.mul(f64x2.mul(square, square), cube), term = f64x2.mul(pair, seventh);
    addSeven(bin + 112, term, delta);
    v128.store(bin, mulAdd(term, seventh, v128.load(bin, PAIRED_BINS + 224)), PAIRED_BINS + 224);
  }
}

/** Copies one pass's lane of PAIRED_BINS to BINS. */
export function unpairBins(pass: i32, slots: i32, bins: i32): void {
  let from = PAIRED_BINS + (<usize>pass << 3);
  for (let to = BINS; bins > 0; bins--, to += 16) {
    const total = load<f64>(from);
    from += 16;
    for (let power = 1; power < slots - 1; power++, from += 16, to += 8) store<f64>(to, load<f64>(from));
    v128.store(to, f64x2(0, total));
  }
}
