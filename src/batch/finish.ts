// A batch's last stage: control the false discovery rate, and sum up what the caller should know.
import type { Warning } from "../errors.js";
import { levelWarning } from "../inference/level-warnings.js";
import { outsideWarning } from "../inference/warnings.js";
import { say } from "../message.js";
import type { Message } from "../message.js";
import { adjustInPlace } from "../stats/fdr.js";
import type { Batch } from "./prepare.js";
import { addDoubt } from "./remarks.js";
import type { Remarks } from "./remarks.js";
import { filterRows } from "./rows.js";
import type { Scored } from "./score.js";
import type { BatchResult } from "./types.js";

function batchWarnings(batch: Batch, remarks: Remarks, rows: number): Warning[] {
  const { samples, pairs: list, errors } = batch;
  const warnings: Warning[] = [...batch.warnings];
  const note = (code: string, pairs: number, fact: string | Message, of = `${list.count} pairs`) => {
    if (pairs > 0) warnings.push({ code, ...say`${pairs} of ${of} ${fact}` });
  };
  const reason = errors.find(({ pattern }) => list.uses(pattern))?.message;
  const fate = batch.keep === "all" ? "hold NaN" : "were not tested";
  note("failed-pairs", remarks.failed, `failed, and ${fate}; errors lists the reasons. The first: ${reason}`);
  const sum = (field: "outside" | "points") =>
    samples.reduce((total, sample) => total + (sample?.[field] ?? 0), 0);
  if (sum("outside") > 0) warnings.push(outsideWarning("The batch", sum("outside"), sum("points")));
  note(
    "constant-dimensions",
    remarks.constant,
    "have dimensions that are constant and equal. They were left out.",
  );
  note(
    "zero-variance",
    remarks.separated,
    "have dimensions that differ without varying. The size of the p-value means little.",
  );
  const among = `${rows} ${batch.keep === "all" ? "pairs" : "findings"}`;
  for (const [, { warning, pairs }] of [...remarks.doubts].sort(([a], [b]) => (a < b ? -1 : 1)))
    note(warning.code, pairs, say`are in doubt. ${warning}`, among);
  return warnings;
}

export function finishBatch(batch: Batch, { rows: kept, remarks }: Scored): BatchResult {
  const { samples, fdr, settings } = batch;
  const { spec, plan, kernel } = batch.map.embedder;
  const tested = batch.pairs.count - remarks.failed;
  const adjusted = adjustInPlace(kept.pValue.slice(), tested);
  const whole = batch.keep === "all";
  const rows = whole ? kept : filterRows(kept, (row) => adjusted[row] <= fdr);
  const adjustedP = whole ? adjusted : adjusted.filter((p) => p <= fdr);
  const count = rows.a.length;
  const rejected = new Uint8Array(count);
  const failed = new Uint8Array(count);
  for (let i = 0; i < count; i++) {
    const first = samples[rows.a[i]];
    const second = samples[rows.b[i]];
    if (adjustedP[i] <= fdr) rejected[i] = 1;
    if (!first || !second) failed[i] = 1;
    else if (!whole) addDoubt(remarks, levelWarning(plan, [first, second], settings));
  }
  return {
    count,
    tested,
    ...rows,
    adjustedP,
    rejected,
    failed,
    errors: batch.errors.sort((x, y) => x.pattern - y.pattern),
    warnings: batchWarnings(batch, remarks, count),
    fdr,
    sigmas: [...spec.sigmas],
    backend: kernel.name,
  };
}
