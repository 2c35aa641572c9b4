// The stages of compareBatch, with the two heavy ones on the workers.
import { finishBatch } from "../batch/finish.js";
import { keeperFor } from "../batch/keep.js";
import { attempt, summarise } from "../batch/prepare.js";
import type { Batch } from "../batch/prepare.js";
import type { Scored } from "../batch/score.js";
import type { BatchResult, Progress } from "../batch/types.js";
import { isEmbedding } from "../embedding/embedding.js";
import { unlessRefused } from "../errors.js";
import { openLabelled } from "../inference/choose-map.js";
import type { Labelled } from "../inference/choose-map.js";
import { applySizes } from "../inference/sample.js";
import type { Distribute, Step } from "./crew.js";
import { embedSlices, whole } from "./embed-job.js";
import type { Slice } from "./embed-job.js";
import { packRows, sampleLayout } from "./rows.js";

const MOST_PAIRS_A_TASK = 8192;
const MOST_SCREENED_PAIRS_A_TASK = 131072;

type Report = ((progress: Progress) => void) | undefined;

async function summariseItems(distribute: Distribute, batch: Batch, report: Report): Promise<void> {
  const { items, map } = batch;
  const slices: Slice[] = [];
  const positions = new Map<Labelled, number>();
  for (const input of items.flatMap(({ inputs }) => inputs)) {
    if (isEmbedding(input.pattern)) continue;
    // What cannot be opened or embedded stays as it is, and fails below exactly as on one thread.
    const reader = unlessRefused(() => openLabelled(input, map.embedder.plan.axes, map.embedder.kernel));
    if (reader) positions.set(input, slices.push(whole(reader)) - 1);
  }
  const total = items.length;
  const embeddings = await embedSlices(distribute, map.embedder, slices, (done) =>
    report?.({ phase: "embed", done: Math.floor((total * done) / slices.length), total }),
  );
  for (const { index, inputs } of items) {
    const embedded = inputs.map((input) => {
      const pattern = embeddings[positions.get(input) ?? -1];
      return pattern ? { pattern, label: input.label } : input;
    });
    batch.samples[index] = attempt(index, batch.errors, () => summarise(embedded, map, batch.replicated));
  }
}

export async function runBatch(
  distribute: Distribute,
  batch: Batch,
  workers: number,
  report: Report,
): Promise<BatchResult> {
  await summariseItems(distribute, batch, report);

  const { pairs, settings } = batch;
  const { spec, kernel } = batch.map.embedder;
  applySizes(batch.samples, settings.effectiveSize);
  const keeper = keeperFor(batch);
  const { limit } = keeper;
  const most = limit === undefined ? MOST_PAIRS_A_TASK : MOST_SCREENED_PAIRS_A_TASK;
  const size = Math.min(most, Math.ceil(pairs.count / (8 * workers)));
  let done = 0;

  function* steps(total: number): Iterator<Step> {
    for (let first = 0; first < pairs.count; first += size) {
      const end = Math.min(pairs.count, first + size);
      yield {
        task: { kind: "score", ...pairs.slice(first, end) },
        finish(output) {
          keeper.take(first, output as Scored);
          done += end - first;
          report?.({ phase: "test", done, total });
        },
      };
    }
  }

  for (;;) {
    const scoring = {
      settings,
      limit,
      pairCount: pairs.count,
      samples: packRows(sampleLayout(batch.map.embedder), batch.samples),
    };
    await distribute({ kind: "setup", spec, backend: kernel.name, scoring }, steps(done + pairs.count));
    const kept = keeper.finish();
    if (kept) return finishBatch(batch, kept);
  }
}
