// 1/p for Student's t, to 1e-9, in as few operations as will do. With u and T as in student.ts, r = √u and s = 1/T², the first
// three terms of the series there come to
//   p = erfc(r) + r exp(−u) / √π × (−s (u + 3/2) / 48 + s² (u³ + 7u²/2 + 35u/4 + 105/8) / 2560) / (1 − s/64),
// and so 1/p = (1 + s A(r) + s² B(r)) / erfc(r).
import { erfcx } from "./erfc.js";
import { studentTail } from "./student.js";

/** The table holds for at least this many degrees of freedom, r below `LARGEST_ROOT`, and t² / (2 df + t²) up to `LARGEST_Z`. */
export const LEAST_DF = 50;
const LARGEST_ROOT = 4.5;
const LARGEST_Z = 0.05;
const STEPS_PER_UNIT = 512;
/** At the middle of each step of r: four Taylor coefficients of 1/erfc, two of A, and B. The unit of length is a step. */
const ENTRY = 8;

/** The derivative of −ln erfc. */
const hazard = (r: number) => 2 / (Math.sqrt(Math.PI) * erfcx(r));
const firstOrder = (r: number) => (r * hazard(r) * (r * r + 1.5)) / 96;

function buildTable(): Float64Array {
  const table = new Float64Array(LARGEST_ROOT * STEPS_PER_UNIT * ENTRY);
  const step = 1 / STEPS_PER_UNIT;
  for (let at = 0; at < table.length; at += ENTRY) {
    const r = (at / ENTRY + 0.5) * step;
    const u = r * r;
    const g = hazard(r);
    const g1 = g * (g - 2 * r);
    const g2 = g1 * (g - 2 * r) + g * (g1 - 2);
    const reciprocal = Math.exp(u) / erfcx(r);
    [1, g, (g * g + g1) / 2, (g ** 3 + 3 * g * g1 + g2) / 6].forEach(
      (factor, k) => (table[at + k] = reciprocal * factor * step ** k),
    );
    const a = firstOrder(r);
    table[at + 4] = a;
    table[at + 5] = 2 * (firstOrder(r + step / 4) - firstOrder(r - step / 4));
    table[at + 6] = a * a + a / 64 - (r * g * (u * u * (u + 3.5) + 8.75 * (u + 1.5))) / 5120;
  }
  return table;
}

let built: Float64Array | undefined;

/** Writes each statistic's r, in steps, or −1 if it is beyond the table. */
function findPlaces(squares: Float64Array, perDf: Float64Array, places: Float64Array): void {
  const mostPerDf = 1 / LEAST_DF;
  for (let k = 0; k < squares.length; k++) {
    // u = (df − 1/2) atanh z.
    const v = perDf[k];
    const scaled = squares[k] / (2 + squares[k] * v);
    const z = scaled * v;
    const y = z * z;
    const u = scaled * (1 - 0.5 * v) * (1 + y * (1 / 3) + y * y * (1 / 5 + y * (1 / 7)));
    places[k] =
      u < LARGEST_ROOT * LARGEST_ROOT && z <= LARGEST_Z && v <= mostPerDf
        ? Math.sqrt(u) * STEPS_PER_UNIT
        : -1;
  }
}

function sumFromTable(table: Float64Array, places: Float64Array, perDf: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < places.length; k++) {
    const place = places[k];
    if (place < 0) continue;
    const step = place | 0;
    const h = place - step - 0.5;
    const at = (step * ENTRY) | 0;
    const v = perDf[k];
    // s = (df/2 − 1/4)⁻², as a series in v = 1/df.
    const s = v * v * (4 + 4 * v + v * v * (3 + 2 * v));
    const correction = 1 + s * (table[at | 4] + h * table[at | 5] + s * table[at | 6]);
    sum += correction * (table[at] + h * table[at | 1] + h * h * (table[at | 2] + h * table[at | 3]));
  }
  return sum;
}

/** Σ 1/p from each t² and 1/df, or Infinity if a p is too small to be kept as it is. `spare` is as long as they are. */
export function sumOfReciprocals(squares: Float64Array, perDf: Float64Array, spare: Float64Array): number {
  findPlaces(squares, perDf, spare);
  let sum = sumFromTable((built ??= buildTable()), spare, perDf);
  for (let k = spare.indexOf(-1); k >= 0 && sum < Infinity; k = spare.indexOf(-1, k + 1))
    sum += 1 / Math.max(0, studentTail(Math.sqrt(squares[k]), 1 / perDf[k]));
  return sum;
}
