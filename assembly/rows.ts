// Sums of chosen rows of a table: the inner loop of resampling.
import { OUTPUT, PICKS, TABLE } from "./layout";

/** Writes to OUTPUT the sum of the `count` rows listed in PICKS. `width` is a multiple of 16. */
export function sumRows(width: i32, count: i32): void {
  const row = <usize>width << 3;
  for (let panel: usize = 0; panel < row; panel += 128) {
    let a = f64x2.splat(0), b = a, c = a, d = a, e = a, f = a, g = a, h = a;
    for (let p: usize = 0, end = <usize>count << 2; p < end; p += 4) {
      const start = <usize>load<i32>(p, PICKS) * row + panel;
      a = f64x2.add(a, v128.load(start, TABLE));
      b = f64x2.add(b, v128.load(start, TABLE + 16));
      c = f64x2.add(c, v128.load(start, TABLE + 32));
      d = f64x2.add(d, v128.load(start, TABLE + 48));
      e = f64x2.add(e, v128.load(start, TABLE + 64));
      f = f64x2.add(f, v128.load(start, TABLE + 80));
      g = f64x2.add(g, v128.load(start, TABLE + 96));
      h = f64x2.add(h, v128.load(start, TABLE + 112));
    }
    v128.store(panel, a, OUTPUT);
    v128.store(panel, b, OUTPUT + 16);
    v128.store(panel, c, OUTPUT + 32);
    v128.store(panel, d, OUTPUT + 48);
    v128.store(panel, e, OUTPUT + 64);
    v128.store(panel, f, OUTPUT + 80);
    v128.store(panel, g, OUTPUT + 96);
    v128.store(panel, h, OUTPUT + 112);
  }
}
