import { logBeta } from "./gamma.js";
import { tailFromLog } from "./tail.js";
import type { Tail } from "./tail.js";

/**
 * ln Iₓ(a, b) at x = 1 / (1 + odds), for x below about the mean. This is the continued fraction of DiDonato and
 * Morris (1992), whose terms use 1 − x directly and so stay accurate when a is huge and x is next to 1.
 */
function logIncompleteBeta(a: number, b: number, odds: number): number {
  const x = 1 / (1 + odds);
  const y = odds * x;
  const lambda = a > b ? (a + b) * y - b : a - (a + b) * x;
  let fraction = (a * (lambda + 1)) / (a + 1);
  for (let n = 1, c = fraction, d = 0; n < 1e6; n++) {
    const width = a + 2 * n - 1;
    const step = (n * (b - n) * x) / width;
    const numerator = ((a + n - 1) * (a + b + n - 1) * step * x) / width;
    const denominator = n + step + ((a + n) * (lambda + 1 + n * (1 + y))) / (width + 2);
    d = 1 / (denominator + numerator * d);
    c = denominator + numerator / c;
    fraction *= c * d;
    if (Math.abs(c * d - 1) < 1e-15) break;
  }
  return -a * Math.log1p(odds) - b * Math.log1p(1 / odds) - logBeta(a, b) - Math.log(fraction);
}

/**
 * The upper tail of the F distribution.
 *
 * @example fTail(4, 2, 6.5) // (1 + 2 × 4 / 6.5) ** -3.25
 */
export function fTail(f: number, df1: number, df2: number): Tail {
  const odds = (f * df1) / df2;
  if (odds < 1e-300) return 1;
  if (odds > (df1 + 2) / (df2 + 2)) return tailFromLog(logIncompleteBeta(df2 / 2, df1 / 2, odds));
  return -Math.expm1(logIncompleteBeta(df1 / 2, df2 / 2, 1 / odds));
}
