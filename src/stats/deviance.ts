// The tails of a sum that is not normal, from its first four cumulants.

/** Within this of 0, a term of the variance function is left out, which costs less than the rounding that it would cause. */
const NEGLIGIBLE = 1e-5;

/** 2 ∫ (z − t) / V(t) dt from 0 to z, for V(t) = 1 + bt + ct², which must stay above 0. */
function integral(z: number, b: number, c: number): number {
  const [linear, quadratic] = [b * z, c * z * z];
  if (Math.abs(quadratic) < NEGLIGIBLE) {
    if (Math.abs(linear) < NEGLIGIBLE) return z * z;
    return (2 * ((1 + linear) * Math.log1p(linear) - linear)) / (b * b);
  }
  const discriminant = b * b - 4 * c;
  const root = Math.sqrt(Math.abs(discriminant)) || Number.MIN_VALUE ** 0.25;
  const ofReciprocal =
    discriminant > 0
      ? Math.log1p((2 * root * z) / (2 + linear - root * z)) / root
      : (2 * Math.atan2(root * z, 2 + linear)) / root;
  return 2 * z * ofReciprocal - (Math.log1p(linear + quadratic) - b * ofReciprocal) / c;
}

/**
 * The deviance of a sum that lies `z` standard deviations from its mean. Its root is close to normal far into the tails.
 *
 * The sum is taken to follow the natural exponential family with a quadratic variance function (Morris 1982) that has its
 * `skewness` and excess `kurtosis`. Normal, Poisson and binomial counts are such families, and so get their own deviances.
 *
 * @example cumulantDeviance(3, 1, 1) // 2 (4 ln 4 − 3), of 4 events where Poisson's law expects 1
 */
export function cumulantDeviance(z: number, skewness: number, kurtosis: number): number {
  const size = Math.abs(z);
  let b = z < 0 ? -skewness : skewness;
  let c = (kurtosis - b * b) / 2;
  // Heavy tails may be on the short side too, so they first cancel its skew.
  if (b < 0 && c > 0) [b, c] = [-Math.sqrt(Math.max(0, b * b - 4 * c)), Math.max(0, c - (b * b) / 4)];
  // A Poisson or binomial count has an end, which a sum of unequal terms can pass.
  const end = b < 0 || c < 0 ? (2 - 1e-8) / (Math.sqrt(b * b - 4 * c) - b) : Infinity;
  if (size <= end) return integral(size, b, c);
  const atEnd = integral(end, b, c);
  return Math.max((atEnd * size) / end, Math.min(1, atEnd / (end * end)) * size * size);
}
