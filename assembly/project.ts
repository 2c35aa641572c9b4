// Reading the input buffer: bounds, and projection on a line.
import { ANCHOR, BOUNDS, LINES, PROJECTED } from "./layout";
import { at, axisCount, column } from "./plan";
import { mulAdd } from "./sincos";

/** Writes each axis's range to BOUNDS. Returns false if a coordinate is NaN or infinite. */
export function scan(axes: i32, count: i32): bool {
  let finite = true;
  for (let axis = 0; axis < axes; axis++) {
    const start = column(axis, axes);
    const end = start + (<usize>count << 3);
    let lowA = v128.load64_splat(end - 8);
    let lowB = lowA, highA = lowA, highB = lowA;
    // pmin and pmax skip NaN, so the sum carries it instead.
    let sum = lowA;
    let p = start;
    for (; p + 32 <= end; p += 32) {
      const a = v128.load(p), b = v128.load(p, 16);
      lowA = f64x2.pmin(lowA, a);
      lowB = f64x2.pmin(lowB, b);
      highA = f64x2.pmax(highA, a);
      highB = f64x2.pmax(highB, b);
      sum = f64x2.add(sum, f64x2.add(a, b));
    }
    for (; p < end; p += 8) {
      const a = v128.load64_splat(p);
      lowA = f64x2.pmin(lowA, a);
      highA = f64x2.pmax(highA, a);
      sum = f64x2.add(sum, a);
    }
    const low = f64x2.pmin(lowA, lowB), high = f64x2.pmax(highA, highB);
    store<f64>(BOUNDS + (<usize>axis << 3), min(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1)));
    store<f64>(BOUNDS + (<usize>(axes + axis) << 3), max(f64x2.extract_lane(high, 0), f64x2.extract_lane(high, 1)));
    if (!isFinite(f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1))) finite = false;
  }
  return finite;
}

@inline
export function component(line: i32, axis: i32): f64 {
  return at(LINES, line * axisCount + axis);
}

/** The projection of one input point, measured from the anchor. */
export function projectOne(line: i32, point: i32): f64 {
  let sum: f64 = 0;
  for (let axis = 0; axis < axisCount; axis++) {
    sum += (at(column(axis, axisCount), point) - at(ANCHOR, axis)) * component(line, axis);
  }
  return sum;
}

/** The least (`side` −1) or greatest (+1) projection of the bounding box, from the anchor, times `scale`. */
export function projectBound(line: i32, scale: f64, side: f64): f64 {
  let sum: f64 = 0;
  for (let axis = 0; axis < axisCount; axis++) {
    const weight = component(line, axis) * scale;
    sum += (at(BOUNDS, weight * side > 0 ? axisCount + axis : axis) - at(ANCHOR, axis)) * weight;
  }
  return sum;
}

export const FROM_ANCHOR = -1;

@inline
function originOn(axis: i32, origin: i32): v128 {
  return v128.load64_splat(origin == FROM_ANCHOR ? ANCHOR + (<usize>axis << 3) : column(axis, axisCount) + (<usize>origin << 3));
}

/**
 * Fills PROJECTED with `scale` times the projections of a block of points, measured from the anchor or from the input
 * point `origin`. An odd count is padded with a zero.
 */
export function project(line: i32, first: i32, count: i32, scale: f64, origin: i32): void {
  const bytes = <usize>count << 3;
  const skip = <usize>first << 3;
  const xs = column(0, axisCount) + skip, ys = column(1, axisCount) + skip;
  const x0 = originOn(0, origin), y0 = originOn(1, origin);
  const vx = f64x2.splat(component(line, 0) * scale), vy = f64x2.splat(component(line, 1) * scale);
  for (let p: usize = 0; p < bytes; p += 16) {
    const x = f64x2.sub(v128.load(xs + p), x0), y = f64x2.sub(v128.load(ys + p), y0);
    v128.store(p, mulAdd(x, vx, f64x2.mul(y, vy)), PROJECTED);
  }
  for (let axis = 2; axis < axisCount; axis++) {
    const zs = column(axis, axisCount) + skip;
    const z0 = originOn(axis, origin), vz = f64x2.splat(component(line, axis) * scale);
    for (let p: usize = 0; p < bytes; p += 16) {
      v128.store(p, mulAdd(f64x2.sub(v128.load(zs + p), z0), vz, v128.load(p, PROJECTED)), PROJECTED);
    }
  }
  if (count & 1) store<f64>(bytes, 0, PROJECTED);
}
