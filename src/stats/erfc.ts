const TABLE_END = 8;
const NODES_PER_UNIT = 16;
const TERMS = 9;
const ROOT_PI = Math.sqrt(Math.PI);

/** Laplace's continued fraction. Fourteen levels reach 1e-16 from x = 8. */
function byFraction(x: number): number {
  let rest = x;
  for (let level = 14; level > 0; level--) rest = x + level / 2 / rest;
  return 1 / (ROOT_PI * rest);
}

/**
 * Taylor coefficients at each node. y = erfcx satisfies y′ = 2xy − 2/√π, which gives them by recurrence, and is
 * stable when stepped towards 0.
 */
function buildTable(): Float64Array {
  const table = new Float64Array((TABLE_END * NODES_PER_UNIT + 1) * TERMS);
  let value = byFraction(TABLE_END);
  for (let node = TABLE_END * NODES_PER_UNIT; node >= 0; node--) {
    const x = node / NODES_PER_UNIT;
    let previous = -1 / ROOT_PI;
    let current = value;
    value = 0;
    for (let k = 0, power = 1; k < 12; k++, power /= -NODES_PER_UNIT) {
      if (k < TERMS) table[node * TERMS + k] = current;
      value += current * power;
      const next = (2 * (x * current + previous)) / (k + 1);
      previous = current;
      current = next;
    }
  }
  return table;
}

let table: Float64Array | undefined;

/** exp(x²) erfc(x) for x ≥ 0, to about 1e-15. */
export function erfcx(x: number): number {
  if (x >= TABLE_END) return byFraction(x);
  const c = (table ??= buildTable());
  const node = (x * NODES_PER_UNIT + 0.5) | 0;
  const i = node * TERMS;
  const h = x - node / NODES_PER_UNIT;
  const h2 = h * h;
  const h4 = h2 * h2;
  const low = c[i] + h * c[i + 1] + h2 * (c[i + 2] + h * c[i + 3]);
  return low + h4 * (c[i + 4] + h * c[i + 5] + h2 * (c[i + 6] + h * c[i + 7]) + h4 * c[i + 8]);
}

/** The log of the two-sided normal tail. */
export function logNormalTail(z: number): number {
  return Math.log(erfcx(Math.abs(z) * Math.SQRT1_2)) - (z * z) / 2;
}

/** The z ≥ 0 whose two-sided normal tail has the given log. Newton's method on that concave log converges from above. */
export function normalScore(logP: number): number {
  let z = Math.sqrt(-2 * logP);
  for (let step = z; step > 1e-12 * (1 + z); z -= step) {
    const scaled = erfcx(z * Math.SQRT1_2);
    step = (logP + (z * z) / 2 - Math.log(scaled)) * scaled * Math.sqrt(Math.PI / 2);
  }
  return z;
}
