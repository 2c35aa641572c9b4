// Sums of products u(row) × v(column) over the occupied cells of a grid. src/kernel/separable.ts describes the arguments.
import { mulAdd } from "./sincos";

/** Adds each cell's value, times the functions of its column, to its row of `lines`. A row is cleared when first used. */
function sumAcross(
  cells: usize, values: usize, count: i32, level: i32, basis: usize, band: i32, stride: i32, lines: usize, width: i32, used: usize,
): void {
  const lineBytes = <usize>width << 3, bandBytes = <usize>band << 3;
  for (; count > 0; count--, cells += 4, values += 8) {
    const cell = load<i32>(cells);
    const row = (cell >> 8) >> level, column = (cell & 255) >> level;
    const line = lines + <usize>row * lineBytes;
    if (load<u8>(used + <usize>row) == 0) {
      store<u8>(used + <usize>row, 1);
      for (let p = line; p < line + lineBytes; p += 16) v128.store(p, f64x2.splat(0));
    }
    const value = v128.load64_splat(values);
    let to = line + (<usize>(column >> stride) << 3);
    for (let from = basis + <usize>column * bandBytes, end = from + bandBytes; from < end; from += 16, to += 16)
      v128.store(to, mulAdd(value, v128.load(from), v128.load(to)));
  }
}

/** Writes to `out` the used rows of `lines`, times the functions of each row. `list` has those rows, rising. */
function sumUp(
  list: usize, listEnd: usize, basis: usize, band: i32, stride: i32, lines: usize, width: i32, terms: usize, out: usize, height: i32,
): void {
  const lineBytes = <usize>width << 3;
  let first = list, end = list;
  for (let k = 0; k < height; k++, out += lineBytes) {
    while (end < listEnd && <i32>load<u8>(end) >> stride <= k) end++;
    while (first < end && (<i32>load<u8>(first) >> stride) + band <= k) first++;
    // Each term is a row's factor and the address of its line.
    let termsEnd = terms;
    for (let p = first; p < end; p++, termsEnd += 16) {
      const row = <i32>load<u8>(p);
      store<f64>(termsEnd, load<f64>(basis + (<usize>(row * band + k - (row >> stride)) << 3)));
      store<usize>(termsEnd, lines + <usize>row * lineBytes, 8);
    }
    for (let panel: usize = 0; panel < lineBytes; panel += 96) {
      let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0;
      for (let term = terms; term < termsEnd; term += 16) {
        const factor = v128.load64_splat(term);
        const q = load<usize>(term, 8) + panel;
        s0 = mulAdd(factor, v128.load(q), s0);
        s1 = mulAdd(factor, v128.load(q, 16), s1);
        s2 = mulAdd(factor, v128.load(q, 32), s2);
        s3 = mulAdd(factor, v128.load(q, 48), s3);
        s4 = mulAdd(factor, v128.load(q, 64), s4);
        s5 = mulAdd(factor, v128.load(q, 80), s5);
      }
      v128.store(out + panel, s0);
      v128.store(out + panel, s1, 16);
      v128.store(out + panel, s2, 32);
      v128.store(out + panel, s3, 48);
      v128.store(out + panel, s4, 64);
      v128.store(out + panel, s5, 80);
    }
  }
}

/** `cells`, `values`, `basis`, `used`, `lines` and `out` are addresses. `used` has room for 17 bytes a row. */
export function separableSums(
  cells: usize, values: usize, count: i32, level: i32, basis: usize, band: i32, stride: i32,
  used: usize, lines: usize, out: usize, height: i32, width: i32,
): void {
  memory.fill(used, 0, 256);
  sumAcross(cells, values, count, level, basis, band, stride, lines, width, used);
  // The flags become a list in place, since it never overtakes them.
  let listEnd = used;
  for (let row: usize = 0; row < 256; row++) if (load<u8>(used + row) != 0) store<u8>(listEnd++, <u8>row);
  sumUp(used, listEnd, basis, band, stride, lines, width, used + 256, out, height);
}
