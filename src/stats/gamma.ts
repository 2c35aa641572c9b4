const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
const STIRLING_FROM = 15;

/** ln Γ(x) less Stirling's formula: Σ B₂ₖ / (2k(2k − 1) x²ᵏ⁻¹), within 3e-16 from x = 15. */
function stirlingRest(x: number): number {
  const y = 1 / (x * x);
  return (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y * (1 / 1680 - y / 1188)))) / x;
}

function logGamma(x: number): number {
  let product = 1;
  for (; x < STIRLING_FROM; x++) product *= x;
  return (x - 0.5) * Math.log(x) - x + LOG_ROOT_TWO_PI + stirlingRest(x) - Math.log(product);
}

/** ln B(a, b). The two large log-gammas are subtracted term by term, so a huge argument costs no digits. */
export function logBeta(a: number, b: number): number {
  const small = Math.min(a, b);
  const large = Math.max(a, b);
  if (large < STIRLING_FROM) return logGamma(a) + logGamma(b) - logGamma(a + b);
  const leading = small - (large - 0.5) * Math.log1p(small / large) - small * Math.log(a + b);
  return logGamma(small) + leading + stirlingRest(large) - stirlingRest(a + b);
}
