// The per-dimension tests: Student's t for two samples, F for more.
import type { MapPlan } from "../embedding/plan.js";
import { fTail } from "../stats/beta.js";
import { studentTail } from "../stats/student.js";
import type { VarianceMethod } from "./options.js";
import type { Sample } from "./sample.js";

/** However far from the origin, a feature that varies by more than this share of its amplitude is real. */
const LARGEST_NOISE = 1e-7;

/** Runs the tests of one map again and again, in buffers that each run overwrites. */
export class DimensionTests {
  /** How many dimensions were tested. The arrays below hold that many entries. */
  count = 0;
  /** Tested dimensions that are constant within every sample, yet differ between them. */
  separated = 0;
  /** The feature that each entry belongs to. */
  readonly features: Int32Array;
  /** t for two samples, otherwise F. */
  readonly statistic: Float64Array;
  /** For F, the denominator's. */
  readonly df: Float64Array;
  readonly tails: Float64Array;
  readonly plan: MapPlan;
  readonly variance: VarianceMethod;
  private readonly pooled: boolean;

  constructor(plan: MapPlan, variance: VarianceMethod) {
    const size = plan.featureCount;
    const buffer = new ArrayBuffer(28 * size);
    this.statistic = new Float64Array(buffer, 0, size);
    this.df = new Float64Array(buffer, 8 * size, size);
    this.tails = new Float64Array(buffer, 16 * size, size);
    this.features = new Int32Array(buffer, 24 * size, size);
    this.plan = plan;
    this.variance = variance;
    this.pooled = variance === "pooled";
  }

  run(samples: readonly Sample[]): this {
    if (samples.length > 2) return this.runF(samples);
    const { statistic, df, tails, count } = this.runT(samples[0], samples[1]);
    for (let i = 0; i < count; i++) tails[i] = studentTail(statistic[i], df[i]);
    return this;
  }

  /** The t statistics and degrees of freedom, without their tails. Variances use the divisor n − 1. */
  runT(a: Sample, b: Sample): this {
    const { statistic, df, features, pooled } = this;
    const reach = Math.max(a.reach, b.reach);
    const pooledDf = a.size + b.size - 2;
    // The squared standard error is weightA × variance of a + weightB × variance of b.
    const weightA = pooled ? ((a.size - 1) / pooledDf) * (1 / a.size + 1 / b.size) : 1 / a.size;
    const weightB = pooled ? ((b.size - 1) / pooledDf) * (1 / a.size + 1 / b.size) : 1 / b.size;
    const perDfA = 1 / (a.size - 1);
    const perDfB = 1 / (b.size - 1);
    let count = 0;
    this.separated = 0;
    for (let k = 0; k < features.length; k++) {
      const difference = a.mean[k] - b.mean[k];
      let partA = weightA * a.variance[k];
      let partB = weightB * b.variance[k];
      let error = partA + partB;
      if (error < LARGEST_NOISE * LARGEST_NOISE) {
        const noise = this.noise(k, reach);
        if (Math.max(a.variance[k], b.variance[k]) <= noise * noise) {
          if (Math.abs(difference) <= 2 * noise) continue;
          this.separated++;
          partA = weightA * noise * noise;
          partB = weightB * noise * noise;
        }
        // A mean is stored to one rounding, however many points made it.
        error = Math.max(partA + partB, (Number.EPSILON * this.plan.featureAmplitudes[k]) ** 2);
      }
      features[count] = k;
      statistic[count] = difference / Math.sqrt(error);
      df[count++] = pooled
        ? pooledDf
        : (partA + partB) ** 2 / (partA * partA * perDfA + partB * partB * perDfB);
    }
    this.count = count;
    return this;
  }

  /** Welch's F (1951), or the classical F when pooled. */
  private runF(samples: readonly Sample[]): this {
    const groups = samples.length;
    const reach = samples.reduce((most, sample) => Math.max(most, sample.reach), 0);
    const pooledDf = samples.reduce((sum, sample) => sum + sample.size - 1, 0);
    const weights = new Float64Array(groups);
    this.count = this.separated = 0;
    for (let k = 0; k < this.features.length; k++) {
      const noise = this.noise(k, reach);
      const origin = samples[0].mean[k];
      let constant = true;
      let equal = true;
      let within = 0;
      for (const { mean, variance, size } of samples) {
        constant &&= variance[k] <= noise * noise;
        equal &&= Math.abs(mean[k] - origin) <= 2 * noise;
        within += ((size - 1) * variance[k]) / pooledDf;
      }
      if (constant && equal) continue;
      if (constant) this.separated++;

      const leastError = (Number.EPSILON * this.plan.featureAmplitudes[k]) ** 2;
      let total = 0;
      let centre = 0;
      for (let g = 0; g < groups; g++) {
        const { mean, variance, size } = samples[g];
        const spread = constant ? noise * noise : this.pooled ? within : variance[k];
        total += weights[g] = 1 / Math.max(spread / size, leastError);
        centre += weights[g] * (mean[k] - origin);
      }
      let between = 0;
      let imbalance = 0;
      for (let g = 0; g < groups; g++) {
        between += weights[g] * (samples[g].mean[k] - origin - centre / total) ** 2;
        imbalance += (1 - weights[g] / total) ** 2 / ((samples[g].size - 1) * (groups * groups - 1));
      }
      const f = between / (groups - 1) / (this.pooled ? 1 : 1 + 2 * (groups - 2) * imbalance);
      const df = this.pooled ? pooledDf : 1 / (3 * imbalance);
      this.features[this.count] = k;
      this.statistic[this.count] = f;
      this.df[this.count] = df;
      this.tails[this.count++] = fTail(f, groups - 1, df);
    }
    return this;
  }

  /** How much a feature can vary from the rounding of its points' coordinates alone. */
  private noise(feature: number, reach: number): number {
    const relative = Number.EPSILON * (8 + 4 * this.plan.featureSlopes[feature] * reach);
    return this.plan.featureAmplitudes[feature] * Math.min(relative, LARGEST_NOISE);
  }
}
