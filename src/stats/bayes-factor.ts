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

/** The trapezoid rule's nodes g, and their prior weights. */
const G = /* @__PURE__ */ Float64Array.from({ length: NODES }, (_, i) => Math.exp(FIRST_LOG + i * STEP));
const PRIOR = /* @__PURE__ */ G.map((g) => Math.exp(LOG_WEIGHT - Math.log(g) / 2 - 0.25 / g));

/**
 * Bayes factors as a function of t, for one design at a time. They share the series' coefficients.
 *
 * @example new BayesFactors().prepare(20, 78).log(2) // 40 against 40
 */
export class BayesFactors {
  private readonly q = new Float64Array(NODES);
  private readonly mass = new Float64Array(NODES);
  /** Coefficient k + 1 over coefficient k. The first `known` are worked out, as far as some t has needed. */
  private readonly ratios = new Float64Array(MAX_TERMS);
  private known = 0;
  private first = 0;
  private moment = 0;
  private effective = 0;
  private df = 0;

  /** `effective` is N: n₁n₂/(n₁ + n₂) for two samples, and n for one sample of differences. */
  prepare(effective: number, df: number): this {
    const { q, mass } = this;
    let first = 0;
    for (let i = 0; i < NODES; i++) {
      const rest = 1 / (1 + effective * G[i]);
      q[i] = 1 - rest;
      mass[i] = PRIOR[i] * Math.sqrt(rest);
      first += mass[i];
    }
    this.first = this.moment = first;
    this.known = 0;
    this.effective = effective;
    this.df = df;
    return this;
  }

  log(t: number): number {
    const { df, ratios } = this;
    const s = (t * t) / (df + t * t);
    if (s < 0.8 && ((df + 1) / 2) * s < 150 * (1 - s)) {
      for (let k = 0, term = 1, sum = 1; k < MAX_TERMS; k++) {
        if (k === this.known) this.extend();
        term *= s * ratios[k];
        sum += term;
        if (term < 1e-14 * sum) return Math.log(this.first * sum);
      }
    }
    return byQuadrature(t * t, this.effective, df);
  }

  /**
   * The log of the mean factor of some t statistics, passing over NaN. Each one's log factor is written to `each` if
   * that is given; otherwise those too small to change the mean are not worked out.
   */
  logMean(statistics: Float64Array, each?: number[]): number {
    let largest = 0;
    let count = 0;
    for (const t of statistics) {
      if (Number.isNaN(t)) continue;
      largest = Math.max(largest, Math.abs(t));
      count++;
    }
    if (count === 0) return 0;
    const top = this.log(largest);
    let sum = 0;
    for (let k = 0; k < statistics.length; k++) {
      const t = statistics[k];
      if (Number.isNaN(t) || (!each && top > 40 && logBayesFactorBound(t * t, this.df) < top - 40)) continue;
      const log = this.log(t);
      if (each) each[k] = log;
      sum += Math.exp(log - top);
    }
    return top + Math.log(sum / count);
  }

  private extend(): void {
    const { q, mass, known } = this;
    // Two sums halve the chain of dependent additions.
    let even = 0;
    let odd = 0;
    for (let i = 0; i < NODES; i += 2) {
      even += mass[i] *= q[i];
      odd += mass[i + 1] *= q[i + 1];
    }
    this.ratios[known] = (((this.df + 1) / 2 + known) / (known + 1)) * ((even + odd) / this.moment);
    this.moment = even + odd;
    this.known++;
  }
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
function logBayesFactorBound(t2: number, df: number): number {
  return ((df + 1) / 2) * Math.log1p(t2 / df);
}
