// The one place that says which statistic a design gets. Single tests, batches and resampling all come through here.
import type { VarianceMethod } from "../options.js";
import type { Sample } from "../sample.js";
import type { Columns } from "./columns.js";
import { pooledF, welchF } from "./f-tests.js";
import { pooledT, welchT } from "./t-tests.js";
import { waldF, waldT } from "./wald-tests.js";
import type { Covariance } from "./wald-tests.js";

export function computeStatistics(
  samples: readonly Sample[],
  errors: VarianceMethod | Covariance,
  leastError: Float64Array,
  columns: Columns,
): void {
  const a = samples[0];
  const b = samples[1];
  if (samples.length > 2) {
    if (errors === "welch") welchF(samples, leastError, columns);
    else if (errors === "pooled") pooledF(samples, leastError, columns);
    else waldF(samples, errors, leastError, columns);
  } else if (errors === "welch") welchT(a, b, leastError, columns);
  else if (errors === "pooled") pooledT(a, b, leastError, columns);
  else waldT(a, b, errors, leastError, columns);
}
