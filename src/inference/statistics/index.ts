// The one place that says which statistic a design gets. Single tests, batches and resampling all come through here.
import type { VarianceMethod } from "../options.js";
import type { Sample } from "../sample.js";
import type { Columns } from "./columns.js";
import { pooledF, welchF } from "./f-tests.js";
import { pooledT, welchT } from "./t-tests.js";
import { waldF, waldT } from "./wald-tests.js";
import type { Covariance } from "./wald-tests.js";

/** Fills in each feature's statistic. A caller names the one that it needs, so that a bundle carries no other. */
export type Statistics = (
  samples: readonly Sample[],
  errors: VarianceMethod | Covariance,
  leastError: Float64Array,
  columns: Columns,
) => void;

/** t, for two samples. */
export const twoSamples: Statistics = ([a, b], errors, leastError, columns) => {
  if (errors === "welch") welchT(a, b, leastError, columns);
  else if (errors === "pooled") pooledT(a, b, leastError, columns);
  else waldT(a, b, errors, leastError, columns);
};

/** t for two samples, and F for more. */
export const anySamples: Statistics = (samples, errors, leastError, columns) => {
  if (samples.length === 2) twoSamples(samples, errors, leastError, columns);
  else if (errors === "welch") welchF(samples, leastError, columns);
  else if (errors === "pooled") pooledF(samples, leastError, columns);
  else waldF(samples, errors, leastError, columns);
};
