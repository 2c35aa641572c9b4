// The direct kernel: a sine and cosine for every point, as differences from the block's first point, or its heaviest.
// With u = cos ε − 1 and s = sin ε,
//   cos(θ + ε) − cos θ = u cos θ − s sin θ,   sin(θ + ε) − sin θ = u sin θ + s cos θ.
// The shift is one of the block's own values, so Σg² − (Σg)²/n loses at most a factor BLOCK to cancellation.
import { BLOCK } from "../src/kernel/capacities";
import { AMPLITUDES, HALF_COSINES, HALF_SINES, OUTPUT, PENDING, PROJECTED, SLOTS } from "./layout";
import { at, isOctave, lineCount, rateAt, rateCount } from "./plan";
import { FROM_ANCHOR, project, projectOne } from "./project";
import { chord, halfCosine, halfSine, mulAdd, ones, reduce, rotate, sumLanes } from "./sincos";
import { cellOf, merge } from "./state";
import { amounts, passes } from "./weights";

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

/**
 * Sums one rate over a block, and leaves its full angles behind as the next octave's half angles. `weights` is where the
 * block's are, or 0. `total` is their sum, or the count.
 */
@inline
function sumBlock(cell: usize, shift: v128, seen: f64, count: i32, weights: usize, total: f64): void {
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
    const weightedDrop = weights ? f64x2.mul(cosDrop, v128.load(weights + p)) : cosDrop;
    const weightedRise = weights ? f64x2.mul(sinRise, v128.load(weights + p)) : sinRise;
    cosSum = f64x2.sub(cosSum, weightedDrop);
    sinSum = f64x2.add(sinSum, weightedRise);
    cosSquares = mulAdd(weightedDrop, cosDrop, cosSquares);
    sinSquares = mulAdd(weightedRise, sinRise, sinSquares);
  }
  const sum = f64x2(sumLanes(cosSum), sumLanes(sinSum));
  const mean = f64x2.div(sum, f64x2.splat(total));
  const squares = f64x2.sub(f64x2(sumLanes(cosSquares), sumLanes(sinSquares)), f64x2.mul(sum, mean));
  merge(cell, seen, total, f64x2.add(shift, mean), squares);
}

/** Adds the input to every pending rate of a line. */
export function accumulateDirect(line: i32, seen: f64, count: i32): void {
  for (let first = 0; first < count; first += BLOCK) {
    const size = min(BLOCK, count - first);
    let origin = first, total = <f64>size;
    if (passes > 0) {
      total = 0;
      for (let i = first; i < first + size; i++) {
        total += at(amounts, i);
        if (at(amounts, i) > at(amounts, origin)) origin = i;
      }
      // The squares of very light weights can underflow.
      if (total == 0) continue;
    }
    const distance = projectOne(line, origin);
    project(line, first, size, 1, origin);
    let chain = 0, turn = f64x2.splat(0);
    for (let r = 0; r < rateCount; r++) {
      if (!load<u8>(PENDING + r)) {
        chain = 0;
        continue;
      }
      // `turn` is exp(iε) − 1 for the origin's angle ε from the anchor. An octave's is turn² + 2 turn.
      if (chain == 0 || !isOctave(r)) {
        halfAngles(rateAt(r), <usize>size << 3);
        turn = chord(distance * rateAt(r));
        chain = LONGEST_CHAIN;
      } else {
        turn = f64x2.add(rotate(turn, turn), f64x2.add(turn, turn));
      }
      chain--;
      const cell = cellOf(line, r);
      const shift = rotate(v128.load(cell), turn);
      if (passes > 0) sumBlock(cell, shift, seen, size, amounts + (<usize>first << 3), total);
      else sumBlock(cell, shift, seen, size, 0, total);
    }
    seen += total;
  }
}

/** Writes the features of at most BLOCK input points to OUTPUT, a row for each; `count` is padded to even. */
export function features(first: i32, count: i32, sineOffset: i32): void {
  const bytes = <usize>count << 3;
  const row = <usize>(lineCount * rateCount) << 4;
  const toSine = <usize>sineOffset << 3;
  for (let line = 0; line < lineCount; line++) {
    project(line, first, count, 1, FROM_ANCHOR);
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
