// The direct kernel: a sine and cosine for every point, as differences from the block's first point.
// With u = cos ε − 1 and s = sin ε,
//   cos(θ + ε) − cos θ = u cos θ − s sin θ,   sin(θ + ε) − sin θ = u sin θ + s cos θ.
// The shift is one of the block's own values, so Σg² − (Σg)²/n loses at most a factor BLOCK to cancellation.
import { BLOCK } from "../src/kernel/capacities";
import { AMPLITUDES, HALF_COSINES, HALF_SINES, OUTPUT, PENDING, PROJECTED, SLOTS } from "./layout";
import { at, isOctave, lineCount, rateAt, rateCount } from "./plan";
import { project, projectOne } from "./project";
import { chord, halfCosine, halfSine, mulAdd, ones, reduce, rotate, sumLanes } from "./sincos";
import { cellOf, merge } from "./state";

/** Each doubling can multiply the rounding error by four, so a chain restarts after this many rates. */
const LONGEST_CHAIN = 4;

function halfAngles(rate: f64, bytes: usize): void {
  const scale = f64x2.splat(rate);
  for (let p: usize = 0; p < bytes; p += 16) {
    const t = reduce(f64x2.mul(v128.load(p, PROJECTED), scale));
    v128.store(p, halfSine(t), HALF_SINES);
    v128.store(p, halfCosine(t), HALF_COSINES);
  }
}

/** Sums one rate over a block, and leaves its full angles behind as the next octave's half angles. */
function sumBlock(cell: usize, shift: v128, seen: f64, count: i32): void {
  const origin = f64x2.add(v128.load(cell), shift);
  const cosine = v128.shuffle<f64>(origin, origin, 0, 0), sine = v128.shuffle<f64>(origin, origin, 1, 1);
  const one = ones();
  let cosSum = f64x2.splat(0), sinSum = cosSum, cosSquares = cosSum, sinSquares = cosSum;
  for (let p: usize = 0, bytes = <usize>count << 3; p < bytes; p += 16) {
    const half = v128.load(p, HALF_SINES);
    const twice = f64x2.add(half, half);
    const versine = f64x2.mul(twice, half);
    const s = f64x2.mul(twice, v128.load(p, HALF_COSINES));
    v128.store(p, s, HALF_SINES);
    v128.store(p, f64x2.sub(one, versine), HALF_COSINES);
    const cosDrop = mulAdd(versine, cosine, f64x2.mul(s, sine));
    const sinRise = f64x2.sub(f64x2.mul(s, cosine), f64x2.mul(versine, sine));
    cosSum = f64x2.sub(cosSum, cosDrop);
    sinSum = f64x2.add(sinSum, sinRise);
    cosSquares = mulAdd(cosDrop, cosDrop, cosSquares);
    sinSquares = mulAdd(sinRise, sinRise, sinSquares);
  }
  const sum = f64x2(sumLanes(cosSum), sumLanes(sinSum));
  const mean = f64x2.div(sum, f64x2.splat(<f64>count));
  const squares = f64x2.sub(f64x2(sumLanes(cosSquares), sumLanes(sinSquares)), f64x2.mul(sum, mean));
  merge(cell, seen, <f64>count, f64x2.add(shift, mean), squares);
}

/** Adds the input to every pending rate of a line. */
export function accumulateDirect(line: i32, seen: f64, count: i32): void {
  for (let first = 0; first < count; first += BLOCK) {
    const size = min(BLOCK, count - first);
    const distance = projectOne(line, first);
    project(line, first, size, 1, true);
    let chain = 0;
    for (let r = 0; r < rateCount; r++) {
      if (!load<u8>(PENDING + r)) {
        chain = 0;
        continue;
      }
      if (chain == 0 || !isOctave(r)) {
        halfAngles(rateAt(r), <usize>size << 3);
        chain = LONGEST_CHAIN;
      }
      chain--;
      const cell = cellOf(line, r);
      const shift = distance == 0 ? f64x2.splat(0) : rotate(v128.load(cell), chord(distance * rateAt(r)));
      sumBlock(cell, shift, seen + <f64>first, size);
    }
  }
}

/** Writes the features of at most BLOCK input points to OUTPUT, a row for each; `count` is padded to even. */
export function features(first: i32, count: i32, sineOffset: i32): void {
  const bytes = <usize>count << 3;
  const row = <usize>(lineCount * rateCount) << 4;
  const toSine = <usize>sineOffset << 3;
  for (let line = 0; line < lineCount; line++) {
    project(line, first, count, 1, false);
    for (let r = 0; r < rateCount; r++) {
      halfAngles(rateAt(r), bytes);
      const amplitude = f64x2.splat(at(AMPLITUDES, r));
      const cell = cellOf(line, r);
      const cosine = f64x2.mul(v128.load64_splat(cell), amplitude);
      const sine = f64x2.mul(v128.load64_splat(cell, 8), amplitude);
      let out = OUTPUT + (<usize>(load<i32>(SLOTS + (<usize>r << 2)) + line) << 3);
      for (let p: usize = 0; p < bytes; p += 16, out += 2 * row) {
        const half = v128.load(p, HALF_SINES);
        const twice = f64x2.add(half, half);
        const c = f64x2.sub(ones(), f64x2.mul(twice, half));
        const s = f64x2.mul(twice, v128.load(p, HALF_COSINES));
        const cosines = f64x2.sub(f64x2.mul(c, cosine), f64x2.mul(s, sine));
        const sines = mulAdd(c, sine, f64x2.mul(s, cosine));
        v128.store64_lane(out, cosines, 0);
        v128.store64_lane(out + row, cosines, 1);
        v128.store64_lane(out + toSine, sines, 0);
        v128.store64_lane(out + toSine + row, sines, 1);
      }
    }
  }
}
