// Two quick ways with an ordinary pair of a batch. Whatever they cannot settle goes to `Tester`, and tests hold them to it.
import { isClearOfNoise } from "../inference/noise-floor.js";
import type { Settings } from "../inference/options.js";
import type { Sample } from "../inference/sample.js";
import { errorShare } from "../inference/statistics/t-tests.js";
import { leastCombination } from "../stats/combine.js";
import { erfcx } from "../stats/erfc.js";
import { harmonicTail } from "../stats/landau.js";
import { tabulatedLandauTail } from "../stats/landau-table.js";
import { LEAST_DF, sumOfReciprocals } from "../stats/reciprocal-tail.js";
import type { Tail } from "../stats/tail.js";

/** Below this size, a standard error that is clear of noise is also above the rounding of a mean. */
const LARGEST_SIZE = 1e16;
const BOUNDS_PER_UNIT = 16;
const BOUNDS = 48 * BOUNDS_PER_UNIT;

/** The normal's 1/p at the upper end of each step of t². */
function reciprocalBounds(): Float64Array {
  return new Float64Array(BOUNDS).map((_, step) => {
    const half = (step + 1.001) / BOUNDS_PER_UNIT / 2;
    return Math.exp(half) / erfcx(Math.sqrt(half));
  });
}

/** The largest mean of 1/p at which a combination is sure to stay above `limit`, by bisection. */
function safeMean({ combine }: Settings, features: number, limit: number): number {
  let log = 0;
  for (let step = 32; step > 1e-6; step /= 2)
    if (leastCombination(combine, Math.exp(log + step), features) > limit * 1.000001) log += step;
  return Math.exp(log);
}

/** Samples are named by their positions. */
export class Shortcuts {
  /** The samples of which no feature is screened out as noise. */
  private readonly clear: readonly (Sample | undefined)[];
  private readonly settings: Settings;
  private readonly bounds: Float64Array;
  private readonly safeSum: number;
  /** For each feature of the last pair, t² and 1/df. */
  private readonly squares: Float64Array;
  private readonly perDf: Float64Array;
  private readonly spare: Float64Array;

  constructor(
    samples: readonly (Sample | undefined)[],
    settings: Settings,
    features: number,
    limit?: number,
  ) {
    this.clear = samples.map((sample) =>
      sample && sample.size < LARGEST_SIZE && isClearOfNoise(sample) ? sample : undefined,
    );
    this.settings = settings;
    this.bounds = limit === undefined ? new Float64Array() : reciprocalBounds();
    this.safeSum = limit === undefined ? 0 : features * safeMean(settings, features, limit);
    [this.squares, this.perDf, this.spare] = [0, 0, 0].map(() => new Float64Array(features));
  }

  /**
   * True only if the pair's p-value is above the limit. Student's tail is at least the normal's, so one look-up in t² bounds a
   * feature's 1/p from above.
   */
  isAbove(first: number, second: number): boolean {
    const a = this.clear[first];
    const b = this.clear[second];
    if (!a || !b) return false;
    const { bounds } = this;
    const shareA = errorShare(a, b, this.settings.variance) / BOUNDS_PER_UNIT;
    const shareB = errorShare(b, a, this.settings.variance) / BOUNDS_PER_UNIT;
    const { mean: meanA, variance: varianceA } = a;
    const { mean: meanB, variance: varianceB } = b;
    let sum = 0;
    // Features come in pairs.
    for (let k = 1; k < meanA.length; k += 2) {
      const odd = meanA[k] - meanB[k];
      const even = meanA[k - 1] - meanB[k - 1];
      const oddStep = (odd * odd) / (shareA * varianceA[k] + shareB * varianceB[k]);
      const evenStep = (even * even) / (shareA * varianceA[k - 1] + shareB * varianceB[k - 1]);
      if (!(oddStep + evenStep < BOUNDS)) return false;
      sum += bounds[oddStep | 0] + bounds[evenStep | 0];
    }
    return sum < this.safeSum;
  }

  /** The pair's harmonic combination, unless it is no ordinary pair. */
  combined(first: number, second: number): Tail | undefined {
    const a = this.clear[first];
    const b = this.clear[second];
    if (!a || !b || this.settings.combine !== "harmonic" || a.df + b.df < LEAST_DF) return undefined;
    this.findStatistics(a, b);
    const features = a.mean.length;
    const sum = sumOfReciprocals(this.squares, this.perDf, this.spare);
    return sum < Infinity ? harmonicTail(Math.log(sum / features), features, tabulatedLandauTail) : undefined;
  }

  private findStatistics(a: Sample, b: Sample): void {
    const { squares, perDf } = this;
    const { variance } = this.settings;
    const shareA = errorShare(a, b, variance);
    const shareB = errorShare(b, a, variance);
    const perDfA = 1 / a.df;
    const perDfB = 1 / b.df;
    const { mean: meanA, variance: varianceA } = a;
    const { mean: meanB, variance: varianceB } = b;
    for (let k = 0; k < squares.length; k++) {
      const difference = meanA[k] - meanB[k];
      const errorA = shareA * varianceA[k];
      const errorB = shareB * varianceB[k];
      const precision = 1 / (errorA + errorB);
      squares[k] = difference * difference * precision;
      perDf[k] = (errorA * errorA * perDfA + errorB * errorB * perDfB) * precision * precision;
    }
    if (variance === "pooled") perDf.fill(1 / (a.df + b.df));
  }
}
