// Student's tail for a whole column at once. Where df is large and t moderate, three terms of the series in student.ts are
// enough. With r = √u, and s = 1/T², they come to
//   p = erfc(r) + r exp(−u) / √π × Σ cₙ sⁿ Pₙ(u) / (1 + Σ cₙ sⁿ Pₙ(0) / 2),
// where Γ(2n + 1/2, u) = Γ(1/2, u) Pₙ(0) / 2 + r exp(−u) Pₙ(u). The fourth term is under 1e-11 of p.
import { erfcx } from "./erfc.js";
import { studentTail } from "./student.js";

const LEAST_DF = 60;
/** The largest t² / df, which keeps w under 0.2. */
const LARGEST_SHARE = 0.22;
const LARGEST_ROOT = 6;
const NODES_PER_UNIT = 128;
const TERMS = 8;
const C1 = -1 / 48;
const C2 = 1 / 2560;
const C3 = -61 / 7741440;

/** Taylor coefficients of erfc at each node. They follow from y″ = −2ry′. */
function buildTable(): Float64Array {
  const table = new Float64Array((LARGEST_ROOT * NODES_PER_UNIT + 1) * TERMS);
  for (let at = 0; at < table.length; at += TERMS) {
    const r = at / TERMS / NODES_PER_UNIT;
    const gaussian = Math.exp(-r * r);
    table[at] = at === 0 ? 1 : gaussian * erfcx(r);
    table[at + 1] = (-2 / Math.sqrt(Math.PI)) * gaussian;
    for (let k = 0; k + 2 < TERMS; k++)
      table[at + k + 2] = (-2 * (r * (k + 1) * table[at + k + 1] + k * table[at + k])) / ((k + 1) * (k + 2));
  }
  return table;
}

let table: Float64Array | undefined;

/** Writes r for each statistic, or Infinity where the short series does not hold. */
function findRoots(t: Float64Array, df: Float64Array, roots: Float64Array): void {
  for (let k = 0; k < t.length; k++) {
    const squared = t[k] * t[k];
    const degrees = df[k];
    // w = ln(1 + t²/df) = 2 atanh z.
    const z = squared / (2 * degrees + squared);
    const y = z * z;
    const y2 = y * y;
    const ratio = 1 + y * (1 / 3) + y2 * (1 / 5 + y * (1 / 7) + y2 * (1 / 9 + y * (1 / 11) + y2 * (1 / 13)));
    const holds = degrees >= LEAST_DF && squared <= LARGEST_SHARE * degrees;
    roots[k] = holds ? Math.sqrt((degrees - 0.5) * z * ratio) : Infinity;
  }
}

/** `studentTail` of each t and its degrees of freedom. */
export function studentTails(t: Float64Array, df: Float64Array, tails: Float64Array): void {
  const c = (table ??= buildTable());
  findRoots(t, df, tails);
  for (let k = 0; k < t.length; k++) {
    const r = tails[k];
    if (!(r < LARGEST_ROOT)) {
      tails[k] = Number.isNaN(df[k]) ? NaN : studentTail(t[k], df[k]);
      continue;
    }
    const node = (r * NODES_PER_UNIT + 0.5) | 0;
    const i = node * TERMS;
    const h = r - node * (1 / NODES_PER_UNIT);
    const h2 = h * h;
    const d1 = c[i + 1];
    const d2 = c[i + 2];
    const d3 = c[i + 3];
    const d4 = c[i + 4];
    const d5 = c[i + 5];
    const normal = c[i] + h * d1 + h2 * (d2 + h * d3 + h2 * (d4 + h * d5 + h2 * (c[i + 6] + h * c[i + 7])));
    const slope = d1 + 2 * h * d2 + h2 * (3 * d3 + 4 * h * d4 + 5 * h2 * d5);

    const u = r * r;
    const scale = df[k] / 2 - 0.25;
    const s = 1 / (scale * scale);
    const u2 = u * u;
    const p2 = u2 * (u + 3.5) + 8.75 * (u + 1.5);
    const p3 = u2 * u2 * (u + 5.5) + 24.75 * p2;
    const series = s * (C1 * (u + 1.5) + s * (C2 * p2 + s * C3 * p3));
    const whole = 1 + s * (C1 * 0.75 + s * C2 * 6.5625);
    tails[k] = normal - (0.5 * r * slope * series) / whole;
  }
}
