// A batch's last stage: control the false discovery rate, and sum up what the caller should know.
import type { Warning } from "../errors.js";
import { levelWarning } from "../inference/level-warnings.js";
import { outsideWarning } from "../inference/warnings.js";
import { say } from "../message.js";
import type { Message } from "../message.js";
import { adjustInPlace } from "../stats/fdr.js";
import type { Batch } from "./prepare.js";
import type { Degeneracy } from "./score.js";
import type { BatchResult, PairScores } from "./types.js";

export function finishBatch(batch: Batch, scores: PairScores, found: Degeneracy): BatchResult {
  const { a, b, samples, fdr, settings } = batch;
  const count = a.length;
  const adjustedP = adjustInPlace(scores.pValue.slice());
  const rejected = new Uint8Array(count);
  const failed = new Uint8Array(count);
  let failures = 0;
  const doubts = new Map<Warning, number>();
  for (let i = 0; i < count; i++) {
    const first = samples[a[i]];
    const second = samples[b[i]];
    if (adjustedP[i] <= fdr) rejected[i] = 1;
    if (!first || !second) failures += failed[i] = 1;
    const doubt = first && second && levelWarning(batch.map.embedder.plan, [first, second], settings);
    if (doubt) doubts.set(doubt, (doubts.get(doubt) ?? 0) + 1);
  }

  const errors = batch.errors.sort((x, y) => x.pattern - y.pattern);
  const warnings: Warning[] = [...batch.warnings];
  const note = (code: string, pairs: number, fact: string | Message) => {
    if (pairs > 0) warnings.push({ code, ...say`${pairs} of ${count} pairs ${fact}` });
  };
  const reason = errors.find(({ pattern }) => a.includes(pattern) || b.includes(pattern))?.message;
  note("failed-pairs", failures, `failed, and hold NaN; errors lists the reasons. The first: ${reason}`);
  const sum = (field: "outside" | "points") =>
    samples.reduce((total, sample) => total + (sample?.[field] ?? 0), 0);
  if (sum("outside") > 0) warnings.push(outsideWarning("The batch", sum("outside"), sum("points")));
  note(
    "constant-dimensions",
    found.constant,
    "have dimensions that are constant and equal. They were left out.",
  );
  note(
    "zero-variance",
    found.separated,
    "have dimensions that differ without varying. The size of the p-value means little.",
  );
  for (const [doubt, pairs] of doubts) note(doubt.code, pairs, say`are in doubt. ${doubt}`);

  const { spec, kernel } = batch.map.embedder;
  return {
    count,
    a,
    b,
    ...scores,
    adjustedP,
    rejected,
    failed,
    errors,
    warnings,
    fdr,
    sigmas: [...spec.sigmas],
    backend: kernel.name,
  };
}
