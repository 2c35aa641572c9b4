// Longitudes and latitudes in INPUT, two points at a time. src/kernel/sphere.ts states the formulas.
import { BUFFER_LENGTH } from "../src/kernel/capacities";
import { INPUT, OUTPUT } from "./layout";
import { halfCosine, halfSine, mulAdd, ones, reduce, sumLanes } from "./sincos";

const LATITUDES: usize = INPUT + <usize>BUFFER_LENGTH * 4;

@inline
function turns(degrees: v128): v128 {
  return reduce(f64x2.mul(degrees, f64x2.splat(1.0 / 360)));
}

/** 2ab. */
@inline
function twice(a: v128, b: v128): v128 {
  return f64x2.mul(f64x2.add(a, a), b);
}

/** Writes to OUTPUT the sum of the points' unit vectors. */
export function sumDirections(count: i32): void {
  let x = f64x2.splat(0), y = x, z = x;
  for (let i = 0; i < count; i += 2) {
    const longitude = turns(v128.load(<usize>i << 3, INPUT));
    const latitude = turns(v128.load(<usize>i << 3, LATITUDES));
    const s = halfSine(longitude);
    const t = halfSine(latitude);
    const ring = f64x2.sub(ones(), twice(t, t));
    // After an odd number of points, the second lane holds no point.
    const used = i + 1 < count ? i64x2(-1, -1) : i64x2(-1, 0);
    x = f64x2.add(x, v128.and(used, f64x2.mul(ring, f64x2.sub(ones(), twice(s, s)))));
    y = f64x2.add(y, v128.and(used, f64x2.mul(ring, twice(s, halfCosine(longitude)))));
    z = f64x2.add(z, v128.and(used, twice(t, halfCosine(latitude))));
  }
  store<f64>(OUTPUT, sumLanes(x));
  store<f64>(OUTPUT + 8, sumLanes(y));
  store<f64>(OUTPUT + 16, sumLanes(z));
}

/** Projects the points in place. `sine` and `cosine` are those of the centre's latitude. */
export function flatten(count: i32, longitude: f64, latitude: f64, sine: f64, cosine: f64, radius: f64): void {
  const sin0 = f64x2.splat(sine);
  const cos0 = f64x2.splat(cosine);
  for (let at: usize = 0, end = <usize>count << 3; at < end; at += 16) {
    const across = turns(f64x2.sub(v128.load(at, INPUT), f64x2.splat(longitude)));
    const up = turns(f64x2.sub(v128.load(at, LATITUDES), f64x2.splat(latitude)));
    const s = halfSine(across);
    const t = halfSine(up);
    const sinUp = twice(t, halfCosine(up));
    const ring = f64x2.abs(f64x2.sub(f64x2.mul(cos0, f64x2.sub(ones(), twice(t, t))), f64x2.mul(sin0, sinUp)));
    const bend = f64x2.mul(ring, f64x2.mul(s, s));
    const east = mulAdd(ring, twice(s, halfCosine(across)), f64x2.splat(1e-100));
    const north = f64x2.add(sinUp, twice(sin0, bend));
    const haversine = mulAdd(cos0, bend, f64x2.mul(t, t));
    const ratio = f64x2.div(haversine, mulAdd(east, east, f64x2.mul(north, north)));
    const scale = f64x2.mul(f64x2.sqrt(ratio), f64x2.splat(2 * radius));
    v128.store(at, f64x2.mul(scale, east), INPUT);
    v128.store(at, f64x2.mul(scale, north), LATITUDES);
  }
}
