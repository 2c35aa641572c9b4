// Which points may lie outside a window, going by a mask of the cells that are wholly inside it.
import { MASK_SIDE } from "../src/kernel/capacities";
import { CONSTANTS, MASK, OUTPUT } from "./layout";
import { column } from "./plan";
import { ROUNDER } from "./sincos";

/** The nearest of the mask's cells along one axis. `frame` holds the first cell's centre and the cells per unit length. */
@inline
function nearestCells(coordinates: usize, frame: usize): v128 {
  const position = f64x2.mul(f64x2.sub(v128.load(coordinates), v128.load64_splat(frame)), v128.load64_splat(frame, 8));
  const clamped = f64x2.pmin(f64x2.pmax(position, f64x2.splat(0)), v128.load64_splat(CONSTANTS + 32));
  return f64x2.add(clamped, v128.load64_splat(CONSTANTS + 40));
}

/** Lists in OUTPUT the planar input points whose cell of MASK is 1, and returns how many there are. */
export function findMasked(count: i32, left: f64, perX: f64, bottom: f64, perY: f64): i32 {
  v128.store(CONSTANTS, f64x2(left, perX));
  v128.store(CONSTANTS + 16, f64x2(bottom, perY));
  v128.store(CONSTANTS + 32, f64x2(MASK_SIDE - 1, ROUNDER));
  let end: usize = 0;
  for (let i = 0, x = column(0, 2), y = column(1, 2); i < count; i += 2, x += 16, y += 16) {
    const cells = i32x4.add(nearestCells(x, CONSTANTS), i32x4.shl(nearestCells(y, CONSTANTS + 16), ctz(MASK_SIDE)));
    // A NaN past the last point must not lead outside the mask.
    const first = i32x4.extract_lane(cells, 0), second = i32x4.extract_lane(cells, 2) & (MASK_SIDE * MASK_SIDE - 1);
    store<i32>(end, i, OUTPUT);
    end += <usize>load<u8>(first, MASK) << 2;
    store<i32>(end, i + 1, OUTPUT);
    end += <usize>load<u8>(second, MASK) << 2;
  }
  const found = <i32>(end >> 2);
  return found > 0 && load<i32>(OUTPUT + end - 4) == count ? found - 1 : found;
}
