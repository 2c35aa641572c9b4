// left × grid × rightᵀ: a separable smoothing, or a two-dimensional Fourier sum.
import { mulAdd } from "./sincos";

/**
 * out = a × b, skipping the zeros at both ends of each row of a. Columns go eight at a time, so the last panel of a row
 * runs into the next row, which is written later, or up to seven numbers past the end.
 */
function multiply(a: usize, b: usize, out: usize, rows: i32, inner: i32, columns: i32): void {
  const width = <usize>columns << 3;
  for (; rows > 0; rows--, a += <usize>inner << 3, out += width) {
    let first = a, end = a + (<usize>inner << 3);
    while (first < end && load<f64>(first) == 0) first += 8;
    while (first < end && load<f64>(end - 8) == 0) end -= 8;
    for (let panel: usize = 0; panel < width; panel += 64) {
      let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
      for (let p = first, q = b + ((first - a) >> 3) * width + panel; p < end; p += 8, q += width) {
        const factor = v128.load64_splat(p);
        s0 = mulAdd(factor, v128.load(q), s0);
        s1 = mulAdd(factor, v128.load(q, 16), s1);
        s2 = mulAdd(factor, v128.load(q, 32), s2);
        s3 = mulAdd(factor, v128.load(q, 48), s3);
      }
      v128.store(out + panel, s0);
      v128.store(out + panel, s1, 16);
      v128.store(out + panel, s2, 32);
      v128.store(out + panel, s3, 48);
    }
  }
}

function transpose(from: usize, to: usize, rows: i32, columns: i32): void {
  for (let row = 0; row < rows; row++, to += 8) {
    for (let column = 0, p = to; column < columns; column++, from += 8, p += <usize>rows << 3) store<f64>(p, load<f64>(from));
  }
}

/** The arguments are addresses. `spare` and `out` each have room for the larger of left × grid and the result, and 8 more. */
export function transform(
  left: usize, grid: usize, right: usize, spare: usize, out: usize, outRows: i32, rows: i32, columns: i32, outColumns: i32,
): void {
  multiply(left, grid, spare, outRows, rows, columns);
  transpose(spare, out, outRows, columns);
  multiply(right, out, spare, outColumns, columns, outRows);
  transpose(spare, out, outColumns, outRows);
}
