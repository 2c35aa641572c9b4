import { gaussRule } from "../stats/gauss-rule.js";
import type { QuadratureRule } from "../stats/gauss-rule.js";

const rules: QuadratureRule[] = [];

/**
 * The radial Gauss–Hermite rule: exact for ∫ f(r) r exp(−r²/2) dr over r > 0 when f is a polynomial of
 * degree below 2 × order.
 *
 * @example radialRule(1) // roots [√(π/2)], weights [1]
 */
export function radialRule(order: number): QuadratureRule {
  return (rules[order] ??= computeRule(order));
}

/**
 * Stieltjes's procedure, which avoids the ill-conditioned moments. The weight is discretised by the trapezoid
 * rule in s, with r = ln(1 + exp(s − exp(−s))): the integrand is then analytic and vanishes fast at both ends.
 */
function computeRule(order: number): QuadratureRule {
  const step = 1 / (8 + order / 2);
  const size = Math.ceil(21.5 / step);
  const radii = new Float64Array(size);
  let current = new Float64Array(size);
  let previous = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    const s = -3.5 + i * step;
    const growth = Math.exp(s - Math.exp(-s));
    const r = (radii[i] = Math.log1p(growth));
    const slope = (growth / (1 + growth)) * (1 + Math.exp(-s));
    current[i] = Math.sqrt(step * slope * r * Math.exp((-r * r) / 2));
  }
  const a: number[] = [];
  const b: number[] = [];
  for (let k = 0; k < order; k++) {
    let centre = 0;
    let norm = 0;
    for (let i = 0; i < size; i++) centre += radii[i] * current[i] * current[i];
    for (let i = 0; i < size; i++) {
      previous[i] = (radii[i] - centre) * current[i] - (k > 0 ? b[k - 1] * previous[i] : 0);
      norm += previous[i] * previous[i];
    }
    a.push(centre);
    b.push(Math.sqrt(norm));
    for (let i = 0; i < size; i++) previous[i] /= b[k];
    [previous, current] = [current, previous];
  }
  return gaussRule(a, b, 0, 16);
}
