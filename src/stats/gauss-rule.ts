export interface QuadratureRule {
  readonly roots: readonly number[];
  /** They sum to 1. */
  readonly weights: readonly number[];
}

/**
 * The Gauss rule of a probability measure whose orthonormal polynomials satisfy
 * x pₖ = bₖ pₖ₊₁ + aₖ pₖ + bₖ₋₁ pₖ₋₁, with all roots between `low` and `high`.
 * Roots come from Sturm bisection. Weights are 1 / Σ pₖ², which keeps even tiny ones accurate.
 */
export function gaussRule(
  a: readonly number[],
  b: readonly number[],
  low: number,
  high: number,
): QuadratureRule {
  const rootsBelow = (x: number) => {
    let count = 0;
    for (let k = 0, pivot = 1; k < a.length; k++) {
      pivot = a[k] - x - (k > 0 ? (b[k - 1] * b[k - 1]) / pivot : 0);
      if (pivot < 0) count++;
    }
    return count;
  };
  const roots = a.map((_, index) => {
    let [left, right] = [low, high];
    for (let step = 0; step < 64; step++) {
      const middle = (left + right) / 2;
      if (rootsBelow(middle) > index) right = middle;
      else left = middle;
    }
    return right;
  });
  const weights = roots.map((x) => {
    let sum = 1;
    for (let k = 0, previous = 0, current = 1; k < a.length - 1; k++) {
      [previous, current] = [current, ((x - a[k]) * current - (k > 0 ? b[k - 1] * previous : 0)) / b[k]];
      sum += current * current;
    }
    return 1 / sum;
  });
  return { roots, weights };
}

/** The Gauss–Legendre rule on [0, 1]. */
export function legendreRule(order: number): QuadratureRule {
  const b = Array.from({ length: order }, (_, k) => (k + 1) / (2 * Math.sqrt(4 * (k + 1) ** 2 - 1)));
  return gaussRule(Array(order).fill(0.5), b, 0, 1);
}
