// The two-sided tail of Student's t. With T = df/2 − 1/4, w = ln(1 + t²/df) and u = Tw,
//   p ∝ ∫ exp(−Tv) v^(−1/2) h(v) dv over v > w,   where h(v) = (sinh(v/2) / (v/2))^(−1/2) = Σ cₙ v²ⁿ,
// so p ∝ Σ cₙ Γ(2n + 1/2, u) / T²ⁿ (DiDonato and Morris 1992, section 9). Each incomplete gamma follows from
// the one before, and the first is erfc(√u). The same sum at u = 0 is the normalising constant.
// The series is asymptotic; from T = 7, and for w up to 1.5, it falls below 1e-15 within 16 terms.
import { fTail } from "./beta.js";
import { erfcx } from "./erfc.js";
import { tailFromLog } from "./tail.js";
import type { Tail } from "./tail.js";

const SERIES_FROM_DF = 14.5;
const TERMS = 16;
const INVERSE_ROOT_PI = 1 / Math.sqrt(Math.PI);
const COEFFICIENTS = /* @__PURE__ */ seriesCoefficients();

/** The cₙ, from the series of sinh by Miller's rule for a power of a series. */
function seriesCoefficients(): Float64Array {
  const sinh = [1];
  const c = new Float64Array(TERMS);
  c[0] = 1;
  for (let n = 1; n < TERMS; n++) {
    sinh[n] = sinh[n - 1] / (4 * 2 * n * (2 * n + 1));
    for (let k = 1; k <= n; k++) c[n] += ((k / 2 - n) * sinh[k] * c[n - k]) / n;
  }
  return c;
}

/** ln(1 + x). For small x, 2 atanh(x / (2 + x)) needs five terms and no library call. */
function logOnePlus(t2: number, df: number): number {
  const z = t2 / (2 * df + t2);
  if (z > 0.03) return Math.log1p(t2 / df);
  const y = z * z;
  return 2 * z * (1 + y * (1 / 3 + y * (1 / 5 + y * (1 / 7 + y / 9))));
}

/**
 * P(|T| > |t|) with `df` degrees of freedom.
 *
 * @example studentTail(1, 1) // 0.5
 */
export function studentTail(t: number, df: number): Tail {
  const t2 = t * t;
  if (df < SERIES_FROM_DF || t2 > 3.4 * df) return fTail(t2, 1, df);
  const scale = df / 2 - 0.25;
  const w = logOnePlus(t2, df);
  const u = scale * w;
  const root = Math.sqrt(u);
  const step = 1 / (scale * scale);

  // gamma = exp(u) Γ(2n + 1/2, u) / (√π T²ⁿ), and whole is its value at u = 0.
  let gamma = erfcx(root);
  let whole = 1;
  let power = root * INVERSE_ROOT_PI * step;
  let sum = gamma;
  let total = 1;
  for (let n = 1, s = 0.5; n < TERMS; n++, s += 2) {
    const factor = s * (s + 1) * step;
    gamma = factor * gamma + (u + s + 1) * power;
    whole *= factor;
    power *= w * w;
    const term = COEFFICIENTS[n] * gamma;
    sum += term;
    total += COEFFICIENTS[n] * whole;
    if (Math.abs(term) < 1e-14 * sum) break;
  }
  if (u > 600) return tailFromLog(Math.log(sum / total) - u);
  const p = (Math.exp(-u) * sum) / total;
  return p < 1 ? p : 1;
}
