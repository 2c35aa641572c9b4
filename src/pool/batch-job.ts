// The stages of compareBatch, with the two heavy ones on the workers.
import { finishBatch } from "../batch/finish.js";
import { attempt, summarise } from "../batch/prepare.js";
import type { Batch } from "../batch/prepare.js";
import { allocateScores } from "../batch/score.js";
import type { BatchResult, Progress } from "../batch/types.js";
import { isEmbedding } from "../embedding/embedding.js";
import { unlessRefused } from "../errors.js";
import { openLabelled } from "../inference/choose-map.js";
import type { Labelled } from "../inference/choose-map.js";
import { applySizes } from "../inference/sample.js";
import type { Distribute, Step } from "./crew.js";
import { embedSlices, whole } from "./embed-job.js";
import type { Slice } from "./embed-job.js";
import type { ScoreOutput } from "./protocol.js";
import { packRows, sampleLayout } from "./rows.js";

const MOST_PAIRS_A_TASK = 8192;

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

  const { a, b, settings } = batch;
  const { spec, kernel } = batch.map.embedder;
  applySizes(batch.samples, settings.effectiveSize);
  const total = a.length;
  const scores = allocateScores(total, spec.sigmas.length, settings);
  const found = { constant: 0, separated: 0 };
  const size = Math.min(MOST_PAIRS_A_TASK, Math.ceil(total / (8 * workers)));
  let done = 0;

  function* steps(): Iterator<Step> {
    for (let first = 0; first < total; first += size) {
      yield {
        task: { kind: "score", a: a.slice(first, first + size), b: b.slice(first, first + size) },
        finish(output) {
          const part = output as ScoreOutput;
          scores.pValue.set(part.scores.pValue, first);
          scores.logPValue.set(part.scores.logPValue, first);
          scores.mmdSquared.set(part.scores.mmdSquared, first * spec.sigmas.length);
          scores.logBayesFactor?.set(part.scores.logBayesFactor ?? [], first);
          found.constant += part.found.constant;
          found.separated += part.found.separated;
          done += part.scores.pValue.length;
          report?.({ phase: "test", done, total });
        },
      };
    }
  }

  const scoring = { settings, samples: packRows(sampleLayout(batch.map.embedder), batch.samples) };
  await distribute({ kind: "setup", spec, backend: kernel.name, scoring }, steps());
  return finishBatch(batch, scores, found);
}
