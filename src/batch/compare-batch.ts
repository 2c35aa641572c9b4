import { finishBatch } from "./finish.js";
import { keeperFor } from "./keep.js";
import { attempt, prepareBatch, summarise } from "./prepare.js";
import { createScorer } from "./score.js";
import type { BatchInput, BatchOptions, BatchResult } from "./types.js";

const PAIRS_A_REPORT = 4096;
const SCREENED_PAIRS_A_REPORT = 65536;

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

  const { pairs } = batch;
  const keeper = keeperFor(batch);
  const score = createScorer(map.embedder.plan, samples, {
    settings,
    pairCount: pairs.count,
    limit: keeper.limit,
  });
  const size = keeper.limit === undefined ? PAIRS_A_REPORT : SCREENED_PAIRS_A_REPORT;
  for (let before = 0; ; before += pairs.count) {
    for (let first = 0; first < pairs.count; first += size) {
      const end = Math.min(pairs.count, first + size);
      keeper.take(first, score(pairs.slice(first, end)));
      options.onProgress?.({ phase: "test", done: before + end, total: before + pairs.count });
    }
    const kept = keeper.finish();
    if (kept) return finishBatch(batch, kept);
  }
}
