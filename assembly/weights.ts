// Points that count unequally. Multiplicities m need one pass, which weighs each point by m. Weights w need two: by mw
// for the means, and by mw² for their standard errors. Each pass has a state of its own.
import { AMOUNTS, AMOUNTS_BYTES, POWER_SUMS, STATE, STATE_BYTES, WEIGHTS } from "./layout";
import { reduce, sumLanes } from "./sincos";

/** 0 if the points count alike. */
export let passes = 0;
/** The current pass's state, and its weight for each input point. */
export let state: usize = STATE;
export let amounts: usize = AMOUNTS;

export function setPasses(count: i32): void {
  passes = count;
}

export function selectPass(pass: i32): void {
  state = STATE + <usize>pass * STATE_BYTES;
  amounts = AMOUNTS + <usize>pass * AMOUNTS_BYTES;
}

/** Turns the buffered m and w into mw and mw², after scaling w, and writes Σmwᵏ to POWER_SUMS for k from 0 to 4. */
export function weigh(count: i32, scale: f64): void {
  const bytes = <usize>count << 3;
  store<f64>(bytes, 0, AMOUNTS);
  store<f64>(bytes, 0, WEIGHTS);
  const factor = f64x2.splat(scale);
  let zeroth = f64x2.splat(0), first = zeroth, second = zeroth, third = zeroth, fourth = zeroth;
  for (let p: usize = 0; p < bytes; p += 16) {
    const m = v128.load(p, AMOUNTS), w = f64x2.mul(v128.load(p, WEIGHTS), factor);
    const once = f64x2.mul(m, w), twice = f64x2.mul(once, w), thrice = f64x2.mul(twice, w);
    v128.store(p, once, AMOUNTS);
    v128.store(p, twice, WEIGHTS);
    zeroth = f64x2.add(zeroth, m);
    first = f64x2.add(first, once);
    second = f64x2.add(second, twice);
    third = f64x2.add(third, thrice);
    fourth = f64x2.add(fourth, f64x2.mul(thrice, w));
  }
  store<f64>(POWER_SUMS, sumLanes(zeroth));
  store<f64>(POWER_SUMS + 8, sumLanes(first));
  store<f64>(POWER_SUMS + 16, sumLanes(second));
  store<f64>(POWER_SUMS + 24, sumLanes(third));
  store<f64>(POWER_SUMS + 32, sumLanes(fourth));
}

/** Writes to POWER_SUMS the least, the largest and the sum of the first `count` AMOUNTS, and how far from whole they are. */
export function survey(count: i32): void {
  const pairs = <usize>(count & ~1) << 3;
  let least = v128.load64_splat((<usize>count << 3) - 8, AMOUNTS), largest = least;
  let sum = count & 1 ? v128.load64_zero(pairs, AMOUNTS) : f64x2.splat(0);
  let fraction = f64x2.abs(reduce(least));
  for (let p: usize = 0; p < pairs; p += 16) {
    const values = v128.load(p, AMOUNTS);
    least = f64x2.pmin(least, values);
    largest = f64x2.pmax(largest, values);
    sum = f64x2.add(sum, values);
    fraction = f64x2.pmax(fraction, f64x2.abs(reduce(values)));
  }
  store<f64>(POWER_SUMS, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  store<f64>(POWER_SUMS + 8, max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)));
  store<f64>(POWER_SUMS + 16, sumLanes(sum));
  store<f64>(POWER_SUMS + 24, sumLanes(fraction));
}
