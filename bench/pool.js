// Two workers against one thread.
import assert from "node:assert/strict";
import { compareBatch, featureMap } from "akme";
import { createPool } from "akme/pool";
import {
  checkSameEmbedding,
  duration,
  figure,
  goal,
  median,
  table,
  times,
  uniform,
  window,
} from "./measure.js";
import { peakMegabytes } from "./children/memory.js";

const map = featureMap({ window });

async function clock(work) {
  const start = performance.now();
  return { result: await work(), seconds: (performance.now() - start) / 1000 };
}

function inSharedMemory(column) {
  const shared = new Float64Array(new SharedArrayBuffer(column.byteLength));
  shared.set(column);
  return shared;
}

export async function pool() {
  const print = table("The pool", "Work", "2 workers", "One thread", "Ratio (range)", "Target");
  const workers = createPool({ workers: 2 });
  async function row(label, together, alone, check, target) {
    const rounds = [];
    while (rounds.length < 5) {
      const [ours, theirs] = [await clock(together), await clock(alone)];
      check(ours.result, theirs.result);
      rounds.push([ours.seconds, theirs.seconds]);
    }
    const ratios = rounds.map(([ours, theirs]) => theirs / ours);
    const ratio = median(ratios);
    print(
      label,
      ...[0, 1].map((side) => duration(median(rounds.map((round) => round[side])))),
      times({ ratio, range: [Math.min(...ratios), Math.max(...ratios)] }),
      target ? goal(`≥ ${target}×`, ratio >= target) : "",
    );
  }

  const patterns = Array.from({ length: 1200 }, (_, i) => uniform(400, i));
  await row(
    "`compareBatch`, 719,400 pairs",
    () => workers.compareBatch(patterns, { window }),
    () => compareBatch(patterns, { window }),
    (ours, theirs) => assert.deepEqual(ours.adjustedP, theirs.adjustedP),
    1.7,
  );
  const huge = uniform(2e7);
  const shared = { x: inSharedMemory(huge.x), y: inSharedMemory(huge.y) };
  for (const [label, points, target] of [
    ["`embed`, 20,000,000 points in a `SharedArrayBuffer`", shared, 1.7],
    ["The same in ordinary arrays, which are copied", huge],
  ])
    await row(
      label,
      () => workers.embed(map, points),
      () => map.embed(points),
      checkSameEmbedding,
      target,
    );
  await workers.close();
}

/** Twenty of the patterns lean to one side. */
export async function billion() {
  const embeddings = Array.from({ length: 44722 }, (_, i) => {
    const { x, y } = uniform(400, i);
    return map.embed({ x: i < 20 ? x.map((u) => u * u) : x, y });
  });
  const workers = createPool({ workers: 2 });
  let shown = 0;
  const onProgress = ({ phase, done, total }) => {
    for (; phase === "test" && shown < Math.floor((10 * done) / total); shown++)
      console.error(`${10 * shown + 10}%`);
  };
  const { result, seconds } = await clock(() =>
    workers.compareBatch(embeddings, { keep: "rejected", fdr: 0.01, onProgress }),
  );
  await workers.close();
  const planted = result.a.filter((a, i) => a < 20 && result.b[i] >= 20).length;
  const print = table(
    '`keep: "rejected"` on 2 workers',
    "Pairs",
    "Findings",
    "Of 894,040 planted",
    "Time",
    "Resident",
  );
  print(
    ...[result.tested, result.count, planted].map((count) => count.toLocaleString("en")),
    duration(seconds),
    `${figure(peakMegabytes())} MB`,
  );
}
