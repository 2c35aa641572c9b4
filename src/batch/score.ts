// A batch's third stage: test the pairs.
import type { MapPlan } from "../embedding/plan.js";
import { mmdSquared } from "../inference/effect.js";
import { levelWarning } from "../inference/level-warnings.js";
import type { Settings } from "../inference/options.js";
import { applySizes } from "../inference/sample.js";
import type { Sample } from "../inference/sample.js";
import { twoSamples } from "../inference/statistics/index.js";
import { Tester } from "../inference/tester.js";
import { toLogP, toP } from "../stats/tail.js";
import type { PairColumns } from "./pairs.js";
import { addDoubt, noRemarks } from "./remarks.js";
import type { Remarks } from "./remarks.js";
import { allocateRows, filterRows } from "./rows.js";
import type { Rows } from "./rows.js";
import { Shortcuts } from "./shortcuts.js";

export interface Scored {
  readonly rows: Rows;
  readonly remarks: Remarks;
}

/** It may overwrite `pairs`, or return them as part of its rows. */
export type Scorer = (pairs: PairColumns) => Scored;

export interface Scoring {
  readonly settings: Settings;
  /** In the whole batch. */
  readonly pairCount: number;
  /** With one, a scorer returns only the pairs whose p-value is at most that, and leaves doubts uncounted. */
  readonly limit?: number;
}

/** So few pairs do not repay the making of the tables. They get the p-values of `compare`, to the bit. */
const MOST_EXACT_PAIRS = 256;

export function createScorer(
  plan: MapPlan,
  samples: readonly (Sample | undefined)[],
  { settings, pairCount, limit }: Scoring,
): Scorer {
  applySizes(samples, settings.effectiveSize);
  const tester = new Tester(twoSamples, plan, settings);
  const shortcuts = new Shortcuts(samples, settings, plan.featureCount, limit);
  const bands = plan.featureCount / (2 * plan.sineOffset);

  function scoreAll(pairs: PairColumns): Scored {
    const rows = { ...allocateRows(pairs.a.length, bands, settings), a: pairs.a, b: pairs.b };
    const remarks = noRemarks();
    for (let i = 0; i < pairs.a.length; i++) {
      const a = samples[pairs.a[i]];
      const b = samples[pairs.b[i]];
      if (!a || !b) {
        remarks.failed++;
        continue;
      }
      const both = [a, b];
      let tail = pairCount > MOST_EXACT_PAIRS ? shortcuts.combined(pairs.a[i], pairs.b[i]) : undefined;
      if (tail === undefined) {
        tail = tester.run(both).combined();
        if (tester.screened.leftOut.length > 0) remarks.constant++;
        if (tester.screened.separated > 0) remarks.separated++;
      }
      if (limit === undefined) addDoubt(remarks, levelWarning(plan, both, settings));
      else if (toP(tail) > limit) continue;
      rows.pValue[i] = toP(tail);
      rows.logPValue[i] = toLogP(tail);
      for (let band = 0; band < bands; band++)
        rows.mmdSquared[i * bands + band] = mmdSquared(a, b, band, bands);
      if (rows.logBayesFactor) rows.logBayesFactor[i] = tester.screen(both).logBayesFactor();
    }
    return { rows, remarks };
  }

  if (limit === undefined) return scoreAll;
  return ({ a, b }) => {
    let open = 0;
    for (let i = 0; i < a.length; i++) {
      if (shortcuts.isAbove(a[i], b[i])) continue;
      a[open] = a[i];
      b[open++] = b[i];
    }
    const { rows, remarks } = scoreAll({ a: a.subarray(0, open), b: b.subarray(0, open) });
    return { rows: filterRows(rows, (row) => rows.pValue[row] <= limit), remarks };
  };
}
