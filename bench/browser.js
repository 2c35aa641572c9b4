// The million-point embedding in headless Chromium.
import assert from "node:assert/strict";
import { buildSync } from "esbuild";
import { launch } from "../test/browser/harness.js";
import { beside, duration, goal, median, table, times } from "./measure.js";

export async function browser() {
  const chromium = await launch().catch(() => undefined);
  if (!chromium) return console.log("\nChromium is not installed, so the browser was not measured.");
  const [script] = buildSync({
    entryPoints: [beside("../examples/browser/race-job.js")],
    bundle: true,
    globalName: "job",
    write: false,
  }).outputFiles;
  const page = await chromium.newPage();
  await page.addScriptTag({ content: script.text });
  const rounds = [];
  while (rounds.length < 5) rounds.push(await page.evaluate("job.race()"));
  assert.ok(rounds.every(({ gap, backend }) => gap < 1e-12 && backend === "wasm"));
  const print = table(
    `In Chromium ${parseInt(chromium.version())}`,
    "Work",
    "akme",
    "Baseline",
    "Ratio (range)",
    "Target",
  );
  for (const [label, lane, target] of [
    ["`embed`, 1,000,000 points", 2, 100],
    ['The same with `backend: "js"`', 1, 25],
  ]) {
    const ratios = rounds.map((round) => round.times[0] / round.times[lane]);
    const ratio = median(ratios);
    print(
      label,
      ...[lane, 0].map((side) => duration(median(rounds.map((round) => round.times[side])) / 1000)),
      times({ ratio, range: [Math.min(...ratios), Math.max(...ratios)] }),
      goal(`≥ ${target}×`, ratio >= target),
    );
  }
  await chromium.close();
}
