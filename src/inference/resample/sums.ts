// Resampling adds up "sums": Σg for each feature, then Σg², g being the feature less its pooled mean.
import type { Embedder } from "../../embedding/embedder.js";
import { ROW_ALIGNMENT } from "../../kernel/capacities.js";
import type { Sample } from "../sample.js";
import type { Covariance } from "../statistics/wald-tests.js";

/** Fills the samples it was made for with the next draw from the null distribution. */
export type Draw = () => readonly Sample[];

/** What a test is run on: first as observed, and then for one draw after another. */
export interface Resampler {
  observed(): [samples: readonly Sample[], covariance?: Covariance];
  draw(): [samples: readonly Sample[], covariance?: Covariance];
}

export function aligned(length: number): number {
  return Math.ceil(length / ROW_ALIGNMENT) * ROW_ALIGNMENT;
}

/** Converts between samples and sums about one centre. */
export class SumSpace {
  readonly width: number;
  /** The sums of all observations. */
  readonly total: Float64Array;
  private readonly centre: Float64Array;
  private readonly count: number;

  constructor({ plan }: Embedder, samples: readonly Sample[]) {
    const total = (this.count = samples.reduce((sum, { count }) => sum + count, 0));
    this.width = aligned(2 * plan.featureCount);
    this.centre = samples[0].mean.map(
      (origin, k) =>
        origin + samples.reduce((sum, { mean, count }) => sum + (mean[k] - origin) * count, 0) / total,
    );
    this.total = new Float64Array(this.width);
    for (const sample of samples) this.add(sample, this.total);
  }

  /** Writes the sums of one observation, found at `from` in `values`, to row `row` of a table. */
  writeOne(values: Float64Array, from: number, table: Float64Array, row: number): void {
    const { centre } = this;
    for (let k = 0, at = row * this.width; k < centre.length; k++, at++) {
      const g = values[from + k] - centre[k];
      table[at] = g;
      table[at + centre.length] = g * g;
    }
  }

  /** Adds the sums of several observations to row `row` of a table. */
  add(
    { count, mean, variance }: Pick<Sample, "count" | "mean" | "variance">,
    table: Float64Array,
    row = 0,
  ): Float64Array {
    const { centre } = this;
    for (let k = 0, at = row * this.width; k < centre.length; k++, at++) {
      const g = mean[k] - centre[k];
      table[at] += count * g;
      table[at + centre.length] += (count - 1) * variance[k] + count * g * g;
    }
    return table;
  }

  /** Sets a sample to the `count` observations behind `sums`. Its mean is measured from the centre. */
  read(sums: Float64Array, count: number, sample: Sample): void {
    const { mean, variance } = sample;
    sample.size = count;
    sample.df = count - 1;
    for (let k = 0; k < mean.length; k++) {
      const deviations = sums[mean.length + k] - sums[k] * (mean[k] = sums[k] / count);
      // A small share of the pooled variance drowns the cancellation above. A split then ranks the same however it was
      // summed, even for tight clusters.
      variance[k] = Math.max(0, deviations) / (count - 1) + (1e-7 * this.total[mean.length + k]) / this.count;
    }
  }
}

/** Samples of the same shape that a draw may overwrite. */
export function blankSamples(samples: readonly Sample[]): Sample[] {
  return samples.map((sample) => ({
    ...sample,
    mean: sample.mean.slice(),
    variance: sample.variance.slice(),
  }));
}
