import { finishBatch } from "./finish.js";
import { attempt, prepareBatch, summarise } from "./prepare.js";
import { allocateScores, createScorer } from "./score.js";
import type { BatchInput, BatchOptions, BatchResult } from "./types.js";

const PAIRS_A_REPORT = 4096;

/**
 * Tests many pairs with one map, embedding each pattern once, and controls the false discovery rate. A bad pattern
 * fails its own pairs and is listed in `errors`.
 *
 * @example
 * const { a, b, adjustedP, rejected } = compareBatch(genes, { pairs: { reference: 0 }, fdr: 0.1 });
 */
export function compareBatch(patterns: BatchInput, options: BatchOptions = {}): BatchResult {
  const batch = prepareBatch(patterns, options);
  const { map, items, samples, settings } = batch;
  items.forEach(({ index, inputs }, i) => {
    samples[index] = attempt(index, batch.errors, () => summarise(inputs, map, batch.replicated));
    options.onProgress?.({ phase: "embed", done: i + 1, total: items.length });
  });

  const total = batch.a.length;
  const scores = allocateScores(total, map.embedder.spec.sigmas.length, settings);
  const score = createScorer(map.embedder.plan, samples, settings);
  const found = { constant: 0, separated: 0 };
  for (let done = 0; done < total;) {
    score(batch, scores, done, (done = Math.min(total, done + PAIRS_A_REPORT)), found);
    options.onProgress?.({ phase: "test", done, total });
  }
  return finishBatch(batch, scores, found);
}
