// A batch's third stage: test the pairs.
import type { MapPlan } from "../embedding/plan.js";
import { mmdSquared } from "../inference/effect.js";
import type { Settings } from "../inference/options.js";
import { applySizes } from "../inference/sample.js";
import type { Sample } from "../inference/sample.js";
import { Tester } from "../inference/tester.js";
import { toLogP, toP } from "../stats/tail.js";
import type { PairColumns } from "./pairs.js";
import type { PairScores } from "./types.js";

export function allocateScores(count: number, bands: number, { bayesFactor }: Settings): PairScores {
  const column = (length: number) => new Float64Array(length).fill(NaN);
  const scores: PairScores = {
    pValue: column(count),
    logPValue: column(count),
    mmdSquared: column(count * bands),
  };
  if (bayesFactor) scores.logBayesFactor = column(count);
  return scores;
}

/** How many pairs had dimensions left out, and how many had dimensions that differ without varying. */
export interface Degeneracy {
  constant: number;
  separated: number;
}

/** Fills `scores` for the pairs from `first` to `end`. */
export type Scorer = (
  pairs: PairColumns,
  scores: PairScores,
  first: number,
  end: number,
  found: Degeneracy,
) => void;

export function createScorer(
  plan: MapPlan,
  samples: readonly (Sample | undefined)[],
  settings: Settings,
): Scorer {
  applySizes(samples, settings.effectiveSize);
  const tester = new Tester(plan, settings);
  const bands = plan.featureCount / (2 * plan.sineOffset);
  return (pairs, scores, first, end, found) => {
    for (let i = first; i < end; i++) {
      const a = samples[pairs.a[i]];
      const b = samples[pairs.b[i]];
      if (!a || !b) continue;
      const tail = tester.run([a, b]).combined();
      scores.pValue[i] = toP(tail);
      scores.logPValue[i] = toLogP(tail);
      for (let band = 0; band < bands; band++)
        scores.mmdSquared[i * bands + band] = mmdSquared(a, b, band, bands);
      if (scores.logBayesFactor) scores.logBayesFactor[i] = tester.logBayesFactor();
      if (tester.screened.leftOut.length > 0) found.constant++;
      if (tester.screened.separated > 0) found.separated++;
    }
  };
}
