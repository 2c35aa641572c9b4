// The one place that says which statistic a design gets. Single tests, batches and resampling all come through here.
import type { VarianceMethod } from "../options.js";
import type { Sample } from "../sample.js";
import type { Columns } from "./columns.js";
import { pooledF, welchF } from "./f-tests.js";
import { pooledT, welchT } from "./t-tests.js";

export function computeStatistics(
  samples: readonly Sample[],
  variance: VarianceMethod,
  leastError: Float64Array,
  columns: Columns,
): void {
  if (samples.length > 2) (variance === "pooled" ? pooledF : welchF)(samples, leastError, columns);
  else (variance === "pooled" ? pooledT : welchT)(samples[0], samples[1], leastError, columns);
}
