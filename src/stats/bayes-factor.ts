// JZS Bayes factors for two samples (Rouder et al. 2009), with a Cauchy prior of scale √2/2 as in R's ttestBF.
// With N = n₁n₂/(n₁ + n₂), a = (ν + 1)/2, s = t²/(ν + t²) and q = Ng/(1 + Ng),
//   BF = E[(1 − q)^(1/2) (1 − sq)^(−a)] = Σₖ sᵏ (a)ₖ/k! E[(1 − q)^(1/2) qᵏ],   g ~ inverse gamma(1/2, 1/4).
// The expectations use the trapezoid rule in ln g, whose error at step h falls as exp(−π²/h).

const STEP = 0.3;
const FIRST_LOG = -5.4;
const NODES = 124;
const MAX_TERMS = 320;
/** The prior density of ln g is exp(−ln g / 2 − 1/(4g)) / (2√π). */
const LOG_WEIGHT = Math.log(STEP / (2 * Math.sqrt(Math.PI)));

function createWorkspace() {
  const logs = new Float64Array(NODES).map((_, i) => FIRST_LOG + i * STEP);
  return {
    g: logs.map(Math.exp),
    prior: logs.map((log) => Math.exp(LOG_WEIGHT - log / 2 - Math.exp(-log) / 4)),
    q: new Float64Array(NODES),
    mass: new Float64Array(NODES),
    ratios: new Float64Array(MAX_TERMS),
  };
}

let workspace: ReturnType<typeof createWorkspace> | undefined;

/**
 * Returns the log Bayes factor as a function of the pooled t, for one pair of sample sizes. Calls share the series'
 * coefficients, and the function is valid until the next one is made.
 *
 * @example bayesFactorFor(40, 40)(2)
 */
export function bayesFactorFor(size1: number, size2: number): (t: number) => number {
  const { g, prior, q, mass, ratios } = (workspace ??= createWorkspace());
  const effective = (size1 * size2) / (size1 + size2);
  const df = size1 + size2 - 2;
  const a = (df + 1) / 2;
  let first = 0;
  for (let i = 0; i < NODES; i++) {
    const rest = 1 / (1 + effective * g[i]);
    q[i] = 1 - rest;
    first += mass[i] = prior[i] * Math.sqrt(rest);
  }

  // ratios[k] is coefficient k + 1 over coefficient k. They are worked out only as far as some t needs.
  let known = 0;
  let moment = first;
  function extend(): void {
    let even = 0;
    let odd = 0;
    for (let i = 0; i < NODES; i += 2) {
      even += mass[i] *= q[i];
      odd += mass[i + 1] *= q[i + 1];
    }
    ratios[known] = ((a + known) / (known + 1)) * ((even + odd) / moment);
    moment = even + odd;
    known++;
  }

  return (t) => {
    const s = (t * t) / (df + t * t);
    if (s < 0.8 && a * s < 150 * (1 - s)) {
      for (let k = 0, term = 1, sum = 1; k < MAX_TERMS; k++) {
        if (k === known) extend();
        sum += term *= s * ratios[k];
        if (term < 1e-14 * sum) return Math.log(first * sum);
      }
    }
    return byQuadrature(t * t, effective, df);
  };
}

/** For large t: the integral itself, summed outwards from near its peak at g = 1/4 + t²/(2N). */
function byQuadrature(t2: number, effective: number, df: number): number {
  const a = (df + 1) / 2;
  const logIntegrand = (log: number, g: number) =>
    -log / 2 - 0.25 / g - 0.5 * Math.log(1 + effective * g) - a * Math.log1p(t2 / (df * (1 + effective * g)));
  const peak = 0.25 + t2 / (2 * effective);
  const top = logIntegrand(Math.log(peak), peak);
  let sum = 1;
  for (const step of [STEP, -STEP]) {
    const growth = Math.exp(step);
    for (let log = Math.log(peak), g = peak, term = 1; term > 1e-13 * sum; sum += term) {
      term = Math.exp(logIntegrand((log += step), (g *= growth)) - top);
    }
  }
  return LOG_WEIGHT + top + Math.log(sum) + logBayesFactorBound(t2, df);
}

/** A Bayes factor never exceeds the likelihood ratio at the best effect size. */
export function logBayesFactorBound(t2: number, df: number): number {
  return ((df + 1) / 2) * Math.log1p(t2 / df);
}
